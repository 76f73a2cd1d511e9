// Internal. How a plane divides a cell (Scardovelli and Zaleski, J. Comput. Phys. 164, 2000).
#pragma once

#include "amr/kernel/simd.hpp"
#include "coupling/vectors.hpp"

namespace ghostwave::coupling {

namespace simd = amr::simd;

/// The sizes of a slope's components, in rising order and scaled to sum to one. A plane at `height` h holds
/// the points of the cube [0, 1]³ with a x + b y + c z < h. By symmetry only h ≤ ½ is needed.
template <class V>
struct PlaneCut {
  V width;
  V a;
  V b;
  V c;

  GHOSTWAVE_INLINE explicit PlaneCut(const Triple<V>& slope) {
    const V x = simd::abs(slope[0]);
    const V y = simd::abs(slope[1]);
    const V z = simd::abs(slope[2]);
    width = x + y + z;
    const V scale = 1.0 / width;
    a = scale * simd::min(simd::min(x, y), z);
    b = scale * simd::max(simd::min(x, y), simd::min(simd::max(x, y), z));
    c = scale * simd::max(simd::max(x, y), z);
  }

  /// A prism; or else a tetrahedron, less its tips beyond the cube.
  [[nodiscard]] GHOSTWAVE_INLINE V volume(const V& height) const {
    const V past_b = simd::max(height - b, V(0.0));
    const V past_c = simd::max(height - c, V(0.0));
    const auto whole = height < a;
    const V cubes =
        simd::select(whole, height * height * height, past_b * past_b * past_b + past_c * past_c * past_c);
    const V tips = simd::select(cubes > V(0.0), cubes / a, V(0.0));
    const auto prism = height >= a + b;
    const V sixfold = simd::select(whole, tips, 3.0 * height * (height - a) + a * a - tips);
    return simd::select(prism, height - 0.5 * (a + b), sixfold) / simd::select(prism, c, 6.0 * b * c);
  }

  /// The inverse of `volume`, in the lanes that are `wanted`.
  [[nodiscard]] GHOSTWAVE_INLINE V height(const V& part, const simd::Mask<V>& wanted) const {
    const auto prism = c >= a + b && part * c >= 0.5 * (a + b);
    const auto whole = 6.0 * b * c * part < a * a;
    V guess = 0.5 * a + simd::sqrt(simd::max(2.0 * b * c * part - a * a * (1.0 / 12), V(0.0)));
    // With tips cut off there is no short formula. Newton's method converges to rounding in these steps.
    constexpr int steps = 5;
    for (int step = 0; step < steps; ++step) {
      const auto tipped = wanted && !prism && !whole && guess > b && a > V(0.0);
      if (!simd::any(tipped)) break;
      const V past_c = simd::max(guess - c, V(0.0));
      const V area = 2.0 * guess - a - ((guess - b) * (guess - b) + past_c * past_c) / a;
      guess = simd::select(tipped, simd::min(guess + (part - volume(guess)) * (2.0 * b * c / area), a + b),
                           guess);
    }
    if (simd::any(wanted && whole && !prism))
      guess = simd::select(whole, simd::cbrt(6.0 * a * b * c * part), guess);
    return simd::select(prism, part * c + 0.5 * (a + b), guess);
  }
};

/// The part of a unit cube about the origin in which level + slope·x is negative.
template <class V>
GHOSTWAVE_INLINE V part_below(const V& level, const Triple<V>& slope) {
  const V width = simd::abs(slope[0]) + simd::abs(slope[1]) + simd::abs(slope[2]);
  const auto cut = simd::abs(level) < 0.5 * width;
  V lesser = simd::select(level == V(0.0), V(0.5), V(0.0));
  if (simd::any(cut))
    lesser = simd::select(cut, PlaneCut<V>(slope).volume(0.5 - simd::abs(level) / width), lesser);
  return simd::select(level > V(0.0), lesser, 1.0 - lesser);
}

/// The level at which that part is `part`, between 0 and 1. The slope is not zero where this is `wanted`.
template <class V>
GHOSTWAVE_INLINE V level_for(const V& part, const Triple<V>& slope,
                             const simd::Mask<V>& wanted = simd::uniform<V>(true)) {
  const PlaneCut<V> cut(slope);
  const V level = cut.width * (0.5 - cut.height(simd::min(part, 1.0 - part), wanted));
  return simd::select(part < V(0.5), level, -level);
}

}  // namespace ghostwave::coupling
