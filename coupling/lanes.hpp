// Internal. What kernels need to work on a band of cells, a vector at a time.
#pragma once

#include "coupling/body.hpp"
#include "coupling/vectors.hpp"

namespace ghostwave::coupling {

namespace simd = amr::simd;

template <class V>
GHOSTWAVE_INLINE V clamped(const V& value, double lowest, double highest) {
  return simd::min(simd::max(value, V(lowest)), V(highest));
}

template <class V>
GHOSTWAVE_INLINE simd::Mask<V> is_finite(const V& value) {
  return simd::abs(value) < V(HUGE_VAL);
}

template <class V>
double sum_of_lanes(const V& value) {
  double sum = 0;
  for (const double lane : simd::to_lanes(value)) sum += lane;
  return sum;
}

}  // namespace ghostwave::coupling
