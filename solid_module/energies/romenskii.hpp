// The hyperelastic energy of Romenskii, as in Titarev, Romenski and Toro 2008.
#pragma once

#include <cmath>

#include "solid_module/energies/energy.hpp"

namespace ghostwave::solid {

class Romenskii {
 public:
  struct Parameters {
    double density = 0;
    double c0 = 0;
    double b0 = 0;
    double alpha = 0;
    double beta = 0;
    double gamma = 0;
    double cv = 0;
    double temperature = 0;
  };

  explicit Romenskii(const Parameters& given)
      : constants{.density = given.density,
                  .bulk_modulus = given.density * (given.c0 * given.c0 - 4.0 / 3 * given.b0 * given.b0),
                  .shear_modulus = given.density * given.b0 * given.b0,
                  .shear_power = Power(given.beta),
                  .shock_slope = 0.75 * (given.alpha + 1),
                  .cv = given.cv,
                  .temperature = given.temperature},
        alpha_(given.alpha),
        gamma_(given.gamma),
        scale_(constants.bulk_modulus / (given.density * given.alpha)),
        least_power_(1 - 0.75 * alpha_ / (2 * alpha_ + 1)),
        least_ratio_(std::pow(least_power_, 1 / alpha_)) {}

  /// The formula loses its sound speed in strong tension. Three quarters of the way there, at η = 0.75 if α
  /// is 1, the pressure goes on as a straight line in volume.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Isochore<V> isochore(const Compression<V>& at) const {
    const V power = simd::max(at.power(alpha_), V(least_power_));
    const V density = simd::max(at.density, V(constants.density * least_ratio_));
    const V energy = (0.5 * scale_ / alpha_) * (power - 1.0) * (power - 1.0);
    const V pressure = scale_ * density * power * (power - 1.0);
    const V modulus = scale_ * density * power * ((2 * alpha_ + 1) * power - (alpha_ + 1));
    const V beyond = simd::max(least_ratio_ * at.inverse - 1.0, V(0.0));
    return {.energy = energy -
                      (1 / (constants.density * least_ratio_)) * beyond * (pressure - 0.5 * modulus * beyond),
            .pressure = pressure - modulus * beyond,
            .bulk_modulus = modulus + modulus * beyond,
            .gruneisen = V(gamma_),
            .thermal_exponent = V(1 + gamma_)};
  }

  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Isentrope<V> isentrope(const Compression<V>& at) const {
    return {.heat = V(0.0), .warming = at.power(gamma_)};
  }

  Constants constants;

 private:
  double alpha_;
  double gamma_;
  double scale_;  ///< K₀/α
  double least_power_;
  double least_ratio_;
};

}  // namespace ghostwave::solid
