#pragma once

#include "amr/kernel/simd.hpp"

namespace ghostwave::solid {

/// x to a fixed power. Most of a solid is within a few percent of its density at rest, and there the binomial
/// series is as accurate as exp and log, and several times quicker.
class Power {
 public:
  constexpr explicit Power(double exponent = 0) : exponent_(exponent) {
    for (int k = 1; k < terms; ++k) series_[k] = series_[k - 1] * (exponent - (k - 1)) / k;
    if (exponent > largest_exponent || exponent < -largest_exponent) reach_ = 0;
  }

  [[nodiscard]] constexpr double exponent() const { return exponent_; }

  template <class V>
  GHOSTWAVE_INLINE V operator()(const V& base) const {
    // Estrin's scheme, whose chain of dependent operations is short.
    const V x = base - 1.0;
    const V x2 = x * x;
    const V x4 = x2 * x2;
    const auto four = [&](int k) {
      return (series_[k] + series_[k + 1] * x) + (series_[k + 2] + series_[k + 3] * x) * x2;
    };
    const V near = four(0) + x4 * (four(4) + x4 * four(8));
    const auto far = amr::simd::abs(x) > V(reach_);
    if (!amr::simd::any(far)) return near;
    return amr::simd::select(far, amr::simd::exp(exponent_ * amr::simd::log(base)), near);
  }

 private:
  static constexpr int terms = 12;
  static constexpr double largest_exponent = 6;

  double exponent_;
  double reach_ = 0.05;
  std::array<double, terms> series_{1};
};

/// An unsheared Finger tensor is η^⅔ times the identity.
inline constexpr Power two_thirds_power(2.0 / 3);

}  // namespace ghostwave::solid
