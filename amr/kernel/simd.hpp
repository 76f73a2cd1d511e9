// One spelling for `double` and for a vector of doubles, so that each kernel is written once.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>
#include <xsimd/xsimd.hpp>

/// Kernels pass structs of vectors by value, which is free only when they are inlined.
#define GHOSTWAVE_INLINE [[gnu::always_inline]] inline

namespace ghostwave::amr::simd {

using Batch = xsimd::batch<double>;
using BatchMask = xsimd::batch_bool<double>;

#ifdef GHOSTWAVE_SCALAR
using Vector = double;
#else
using Vector = Batch;
#endif

template <class V>
inline constexpr int lanes = sizeof(V) / sizeof(double);

template <class V>
using Mask = std::conditional_t<lanes<V> == 1, bool, BatchMask>;

/// The name of the instruction set behind `Vector`.
constexpr const char* instruction_set() {
  if (lanes<Vector> == 1) return "scalar";
  if (lanes<Vector> == 8) return "avx512";
  return xsimd::default_arch::name();
}

template <class V>
GHOSTWAVE_INLINE V load(const double* from) {
  if constexpr (lanes<V> == 1) {
    return *from;
  } else {
    return V::load_unaligned(from);
  }
}
GHOSTWAVE_INLINE void store(double* to, double value) { *to = value; }
GHOSTWAVE_INLINE void store(double* to, const Batch& value) { value.store_unaligned(to); }

template <class V>
GHOSTWAVE_INLINE std::array<double, lanes<V>> to_lanes(const V& value) {
  std::array<double, lanes<V>> result;
  store(result.data(), value);
  return result;
}

GHOSTWAVE_INLINE double select(bool mask, double yes, double no) { return mask ? yes : no; }
GHOSTWAVE_INLINE double min(double a, double b) { return a < b ? a : b; }
GHOSTWAVE_INLINE double max(double a, double b) { return a > b ? a : b; }
GHOSTWAVE_INLINE bool any(bool mask) { return mask; }
GHOSTWAVE_INLINE bool all(bool mask) { return mask; }
using std::abs;
using std::cbrt;
using std::exp;
using std::log;
using std::pow;
using std::sqrt;

// Not templates, so that a plain number converts: select(mask, x, 0.0).
GHOSTWAVE_INLINE Batch select(const BatchMask& mask, const Batch& yes, const Batch& no) {
  return xsimd::select(mask, yes, no);
}
GHOSTWAVE_INLINE Batch min(const Batch& a, const Batch& b) { return xsimd::min(a, b); }
GHOSTWAVE_INLINE Batch max(const Batch& a, const Batch& b) { return xsimd::max(a, b); }
GHOSTWAVE_INLINE bool any(const BatchMask& mask) { return xsimd::any(mask); }
GHOSTWAVE_INLINE bool all(const BatchMask& mask) { return xsimd::all(mask); }
using xsimd::abs;
using xsimd::cbrt;
using xsimd::exp;
using xsimd::log;
using xsimd::pow;
using xsimd::sqrt;

template <class V, std::size_t size>
GHOSTWAVE_INLINE std::array<V, size> select(const Mask<V>& mask, const std::array<V, size>& yes,
                                            const std::array<V, size>& no) {
  std::array<V, size> result;
#pragma GCC unroll 32
  for (std::size_t q = 0; q < size; ++q) result[q] = select(mask, yes[q], no[q]);
  return result;
}

/// The same truth value in every lane.
template <class V>
GHOSTWAVE_INLINE Mask<V> uniform(bool value) {
  return V(value ? 1.0 : 0.0) > V(0.0);
}

template <class V>
double largest(const V& value) {
  return std::ranges::max(to_lanes(value));
}

/// The number of lanes that are set.
template <class V>
int count(const Mask<V>& mask) {
  return static_cast<int>(std::ranges::count(to_lanes<V>(select(mask, V(1.0), V(0.0))), 1.0));
}

/// Transposes a square of numbers held one row to a vector.
template <class V>
GHOSTWAVE_INLINE void transpose([[maybe_unused]] std::array<V, lanes<V>>& rows) {
  constexpr int width = lanes<V>;
  if constexpr (width > 1) {
    // Interleaving the two halves of the rows, log2(width) times over, is a transpose.
#pragma GCC unroll 4
    for (int pass = 1; pass < width; pass *= 2) {
      const auto before = rows;
#pragma GCC unroll 4
      for (int i = 0; i < width / 2; ++i) {
        const typename V::register_type a = before[i];
        const typename V::register_type b = before[i + width / 2];
        if constexpr (width == 8) {
          rows[2 * i] = __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
          rows[2 * i + 1] = __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
        } else if constexpr (width == 4) {
          rows[2 * i] = __builtin_shufflevector(a, b, 0, 4, 1, 5);
          rows[2 * i + 1] = __builtin_shufflevector(a, b, 2, 6, 3, 7);
        } else {
          rows[2 * i] = __builtin_shufflevector(a, b, 0, 2);
          rows[2 * i + 1] = __builtin_shufflevector(a, b, 1, 3);
        }
      }
    }
  }
}

}  // namespace ghostwave::amr::simd
