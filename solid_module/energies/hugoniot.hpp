// A Mie-Grüneisen solid on the Hugoniot U = c₀ + s u, with a constant shear modulus.
#pragma once

#include <algorithm>
#include <limits>

#include "solid_module/energies/energy.hpp"

namespace ghostwave::solid {

class Hugoniot {
 public:
  struct Parameters {
    double density = 0;
    double c0 = 0;
    double s = 0;
    double gruneisen = 0;
    double gruneisen_exponent = 1;
    double shear_modulus = 0;
    double cv = std::numeric_limits<double>::quiet_NaN();
    double temperature = std::numeric_limits<double>::quiet_NaN();
  };

  /// β = -7/3 makes the shear energy (μ₀/4ρ) |dev G|² for G at unit determinant: the modulus is constant.
  explicit Hugoniot(const Parameters& given)
      : constants{.density = given.density,
                  .bulk_modulus = given.density * given.c0 * given.c0,
                  .shear_modulus = given.shear_modulus,
                  .shear_power = Power(-7.0 / 3),
                  .shock_slope = given.s,
                  .cv = given.cv,
                  .temperature = given.temperature},
        slope_(given.s),
        gruneisen_(given.gruneisen),
        exponent_(given.gruneisen_exponent),
        least_strain_(-toward_softness / std::max(given.s, 1.0)),
        most_strain_(toward_pole / std::max(given.s, 1.0)) {}

  /// In the strain χ = 1 - 1/η, the formula has a pole at 1/s and loses its stiffness at -1/s. Past a part
  /// of the way to each it goes on as a straight line.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Isochore<V> isochore(const Compression<V>& at) const {
    const V strain = 1.0 - at.inverse;
    const V held = clamped(strain, least_strain_, most_strain_);
    const V speed = 1.0 / (1.0 - slope_ * held);  // U/c₀
    const V secant = constants.bulk_modulus * speed * speed;
    const V tangent = secant * speed * (1.0 + slope_ * held);
    const V pressure = secant * held + tangent * (strain - held);
    const V gruneisen = gruneisen_ * at.power(-exponent_);
    const V off_isentrope = 0.5 * (pressure - tangent * strain);
    return {.energy = (0.5 / constants.density) * pressure * strain,
            .pressure = pressure,
            .bulk_modulus = tangent * at.inverse + gruneisen * off_isentrope,
            .gruneisen = gruneisen,
            .thermal_exponent = (1 - exponent_) + gruneisen};
  }

  /// A shock to particle speed u makes the entropy T dS = s u² du / U. Two-point Gauss quadrature with the
  /// weight u² sums it; the error is under 1% of the shock's heating for u up to c₀.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Isentrope<V> isentrope(const Compression<V>& at) const {
    constexpr std::array<double, 2> nodes{0.45584815598877472, 0.87748517734455862};
    constexpr std::array<double, 2> weights{0.10078588207982543, 0.23254745125350791};
    const V held = clamped<V>(1.0 - at.inverse, least_strain_, most_strain_);
    const V mach = held / (1.0 - slope_ * held);  // u/c₀
    const V log_warming = log_warming_at(at.inverse);
    V sum(0.0);
    for (int point = 0; point < 2; ++point) {
      const V slowness = 1.0 / (1.0 + (slope_ * nodes[point]) * mach);
      const V volume = 1.0 - nodes[point] * mach * slowness;
      sum += weights[point] * slowness * simd::exp(log_warming - log_warming_at(volume));
    }
    return {.heat = (-slope_ * constants.bulk_modulus / constants.density) * mach * mach * mach * sum,
            .warming = simd::exp(log_warming)};
  }

  Constants constants;

 private:
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE V log_warming_at(const V& volume) const {
    if (exponent_ == 1) return gruneisen_ * (1.0 - volume);
    const V log = simd::log(volume);
    return exponent_ == 0 ? -gruneisen_ * log : (gruneisen_ / exponent_) * (1.0 - simd::exp(exponent_ * log));
  }

  static constexpr double toward_pole = 0.9;
  static constexpr double toward_softness = 0.25;

  double slope_;
  double gruneisen_;
  double exponent_;
  double least_strain_;
  double most_strain_;
};

}  // namespace ghostwave::solid
