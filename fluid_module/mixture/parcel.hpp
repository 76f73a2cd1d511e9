// Internal. The thermodynamic state of any of the fluid models, and what follows from it.
#pragma once

#include "amr/kernel/simd.hpp"
#include "fluid_module/mixture/caveats.hpp"

namespace ghostwave::fluid {

namespace simd = amr::simd;

/// Stands for zero where one is divided by, or its logarithm taken. Its cube is still a number.
inline constexpr double vanishing = 1e-100;

/// What a unit volume holds. A model that lacks a variable leaves it at its default.
template <class V>
struct Parcel {
  V mass = V(0.0);  ///< Of the reactant and products: z₂ρ₂.
  V inert_mass = V(0.0);
  V inert_fraction = V(0.0);
  V reactant_fraction = V(1.0);
  V energy = V(0.0);  ///< Internal and chemical.

  [[nodiscard]] V density() const { return mass + inert_mass; }

  /// The same matter at `factor` times the density, with `work` (J/kg) added.
  [[nodiscard]] Parcel compressed(const V& factor, const V& work) const {
    return {mass * factor, inert_mass * factor, inert_fraction, reactant_fraction,
            (energy + density() * work) * factor};
  }
};

/// λ from the masses. Where there is no reactant or product at all, it is 1.
template <class V>
GHOSTWAVE_INLINE V reactant_fraction_of(const V& reactant_mass, const V& mass) {
  const auto partial = reactant_mass < mass && mass > V(vanishing);
  return simd::select(partial, simd::max(reactant_mass, V(0.0)) / simd::select(partial, mass, V(1.0)),
                      V(1.0));
}

/// Derivatives of the energy in a unit volume. They let the scheme do without an equation of state at faces.
template <class V>
struct EnergySlopes {
  V xi;  ///< With respect to pressure: 1/Γ.
  V xi_by_inert_fraction;
  V by_inert_fraction;
  V by_inert_mass;
  V by_mass;           ///< At a fixed mass of reactant.
  V by_reactant_mass;  ///< At a fixed `mass`.
};

/// The stiffened gas that has a phase's Γ and sound speed: p = ρe/ξ - (1 + 1/ξ) π.
template <class V>
struct Stiffness {
  V xi;
  V pi;
};

template <class V>
struct Stiffnesses {
  Stiffness<V> main;
  Stiffness<V> inert;
};

template <class V>
struct Thermodynamics {
  V pressure;        ///< No lower than `cut_off`.
  V uncut_pressure;  ///< As the equations of state have it.
  V cut_off;         ///< The pressure of cavitation.
  V modulus;         ///< ρc² at frozen composition; it may be negative in cavitated fluid.
  V safe_modulus;    ///< The same, but always positive.
  EnergySlopes<V> slopes;
  Stiffnesses<V> phases;  ///< Set only under Kapila's closure.
  V temperature;          ///< Of the reactant and products, if they have a cv.
  V phase_density;        ///< Of the reactant and products.
  V volume_ratio;         ///< The root of the closure, as a start for a nearby state; zero in a pure phase.
  Caveats<V> caveats;
};

/// c² never falls below this fraction of the specific energy, or of a condensed phase's own c² at rest.
inline constexpr double least_stiffness = 1e-4;

/// How far a volume or mass fraction may stray from [0, 1] in a physical state.
inline constexpr double fraction_tolerance = 1e-5;

}  // namespace ghostwave::fluid
