#pragma once

#include "amr/grid/columns.hpp"
#include "amr/kernel/simd.hpp"

namespace ghostwave::amr {

/// One vector's worth of consecutive points of a batch. A short last pack repeats its last point.
template <class V>
struct Pack {
  int first = 0;
  int size = simd::lanes<V>;

  GHOSTWAVE_INLINE V load(const double* column) const {
    if (size == simd::lanes<V>) return simd::load<V>(column + first);
    return load_short(column);
  }
  GHOSTWAVE_INLINE void store(double* column, const V& value) const {
    if (size == simd::lanes<V>) {
      simd::store(column + first, value);
    } else {
      store_short(column, value);
    }
  }

  template <int variables>
  GHOSTWAVE_INLINE std::array<V, variables> load(ConstColumns columns) const {
    std::array<V, variables> values;
    for (int q = 0; q < variables; ++q) values[q] = load(columns[q]);
    return values;
  }
  template <std::size_t variables>
  GHOSTWAVE_INLINE void store(Columns columns, const std::array<V, variables>& values) const {
    for (int q = 0; q < static_cast<int>(variables); ++q) store(columns[q], values[q]);
  }

  /// The lanes that hold a point of their own.
  [[nodiscard]] simd::Mask<V> filled() const {
    static constexpr std::array<double, 8> lane{0, 1, 2, 3, 4, 5, 6, 7};
    return simd::load<V>(lane.data()) < V(static_cast<double>(size));
  }

 private:
#ifdef __AVX512F__
  [[nodiscard]] __mmask8 members() const { return (1U << static_cast<unsigned>(size)) - 1; }
#endif

  [[gnu::noinline]] V load_short(const double* column) const {
#ifdef __AVX512F__
    if constexpr (simd::lanes<V> == 8)
      return _mm512_mask_loadu_pd(_mm512_set1_pd(column[first + size - 1]), members(), column + first);
#elif defined(__AVX__)
    if constexpr (simd::lanes<V> == 4) {
      const double* start = column + first;
      return _mm256_setr_pd(start[0], start[size / 2], start[size - 1], start[size - 1]);
    }
#endif
    std::array<double, simd::lanes<V>> values{};
    for (int lane = 0; lane < simd::lanes<V>; ++lane) values[lane] = column[first + std::min(lane, size - 1)];
    return simd::load<V>(values.data());
  }
  [[gnu::noinline]] void store_short(double* column, V value) const {
#ifdef __AVX512F__
    if constexpr (simd::lanes<V> == 8) return _mm512_mask_storeu_pd(column + first, members(), value);
#endif
    const auto values = simd::to_lanes(value);
    for (int lane = 0; lane < std::min(size, simd::lanes<V>); ++lane) column[first + lane] = values[lane];
  }
};

/// Calls `kernel(Pack<V>)` until `count` points are covered.
template <class V = simd::Vector, class Kernel>
GHOSTWAVE_INLINE void for_each_pack(int count, Kernel&& kernel) {
  for (int first = 0; first < count; first += simd::lanes<V>) {
    kernel(Pack<V>{first, std::min(simd::lanes<V>, count - first)});
  }
}

}  // namespace ghostwave::amr
