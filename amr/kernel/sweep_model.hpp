// What the sweep asks of a model. The model always sees a sweep along x; `turned` renames its variables.
//
//   static constexpr int variables;
//   static constexpr bool has_sources;                 // Whether `settle` changes the state.
//   static constexpr int turned(int slot, int axis);   // The variable in `slot` when x and `axis` swap.
//
// and, as const templates on the number type V, with State = std::array<V, variables>:
//
//   Cell decode(const State&);
//     Primitive and derived values, in any struct.
//   Edges predict(const Cell& below, const Cell& cell, const Cell& above, const Metric<V, radial>&);
//     Any struct with physical states `lower` and `upper` at the half step. Three equal cells and a default
//     Metric must give the cell's own state: that is the first-order scheme. The caller applies gravity; a
//     model that limits its pressure by `balanced_half_slope` also stays at rest at walls and jumps of
//     density.
//   Face flux(const Edge& left, const Edge& right);
//     A std::array<V, n>: each variable's flux, then the face's normal velocity, then anything else.
//   State update(const State&, const Edges&, const Face& lower, const Face& upper, const Metric<V, radial>&);
//     The cell after the sweep.
//   Mask<V> is_physical(const State&);
//     False for NaN.
//   State salvage(const State& failed, const State& before);
//     A stated last resort after first order has failed, or `failed` if there is none.
//   Settled<V> settle(State&, double dt, const Mask<V>& active);
//     Once a step, after the sweeps, in the grid's own frame: reaction or plastic flow.
//
// A lane's result must not depend on what the other lanes hold.
#pragma once

#include "amr/kernel/simd.hpp"

namespace ghostwave::amr {

/// The time step over the sizes of one cell.
template <class V, bool is_radial>
struct Metric {
  static constexpr bool radial = is_radial;  ///< The sweep runs along the radius of rings or shells.
  V courant = V(0.0);                        ///< dt / dx
  V hoop = V(0.0);                           ///< dt times the cell's mean of 1 / r, in a radial sweep
  V skew = V(0.0);                           ///< dt times its mean of (r - centre) / (r dx). Zero in a ring.
  double sphere = 0;  ///< 1 in a shell, where y curves as z does and all hoop terms come twice; else 0.
  /// g dx / 2 along the sweep, for the cell and, at -1 and 1, its neighbours. Null without such gravity.
  const V* fall = nullptr;

  /// dt times the cell's mean of q / r, for a q that is linear between the faces.
  GHOSTWAVE_INLINE V over_radius(const V& lower, const V& upper) const {
    return hoop * (0.5 * (upper + lower)) + skew * (upper - lower);
  }

  /// How many directions across the radius are curved.
  [[nodiscard]] GHOSTWAVE_INLINE double curved() const { return 1 + sphere; }

  /// dt times the divergence of a flux, over the cell's true volume.
  GHOSTWAVE_INLINE V divergence(const V& lower, const V& upper) const {
    if constexpr (radial)
      return (courant + 2.0 * skew) * (upper - lower) + (0.5 * curved() * hoop) * (upper + lower);
    return courant * (upper - lower);
  }
};

/// How many kinds of clamp or unconverged solve a model may count.
inline constexpr int most_interventions = 6;

template <class V>
struct Settled {
  std::array<V, 3> signal_speed;  ///< The fastest wave along each axis, flow included.
  simd::Mask<V> repaired;         ///< A fallback was used.
  simd::Mask<V> failed;           ///< The sweep puts these lanes back as they were, and reports them.
  std::array<simd::Mask<V>, most_interventions> intervened{};  ///< For each kind that the model names.
};

}  // namespace ghostwave::amr
