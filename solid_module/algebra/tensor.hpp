// Vectors and symmetric tensors in three dimensions, of any number type.
#pragma once

#include <array>

#include "amr/kernel/simd.hpp"

namespace ghostwave::solid {

namespace simd = amr::simd;

template <class V>
using Triple = std::array<V, 3>;

template <class V>
GHOSTWAVE_INLINE V dot(const Triple<V>& a, const Triple<V>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class V>
GHOSTWAVE_INLINE Triple<V> scaled(const V& factor, const Triple<V>& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

/// a + factor b
template <class V>
GHOSTWAVE_INLINE Triple<V> added(const Triple<V>& a, const V& factor, const Triple<V>& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

template <class V>
struct Symmetric {
  V xx, yy, zz, xy, xz, yz;

  GHOSTWAVE_INLINE static Symmetric isotropic(const V& value) {
    return {value, value, value, V(0.0), V(0.0), V(0.0)};
  }
  /// a aᵀ
  GHOSTWAVE_INLINE static Symmetric outer(const Triple<V>& a) {
    return {a[0] * a[0], a[1] * a[1], a[2] * a[2], a[0] * a[1], a[0] * a[2], a[1] * a[2]};
  }
  /// a bᵀ + b aᵀ
  GHOSTWAVE_INLINE static Symmetric paired(const Triple<V>& a, const Triple<V>& b) {
    return {2.0 * a[0] * b[0],         2.0 * a[1] * b[1],         2.0 * a[2] * b[2],
            a[0] * b[1] + a[1] * b[0], a[0] * b[2] + a[2] * b[0], a[1] * b[2] + a[2] * b[1]};
  }

  /// Six consecutive entries of a state, in the order of the members.
  template <std::size_t size>
  GHOSTWAVE_INLINE static Symmetric read(const std::array<V, size>& from, int first) {
    return {from[first], from[first + 1], from[first + 2], from[first + 3], from[first + 4], from[first + 5]};
  }
  template <std::size_t size>
  GHOSTWAVE_INLINE void write(std::array<V, size>& to, int first) const {
    to[first] = xx;
    to[first + 1] = yy;
    to[first + 2] = zz;
    to[first + 3] = xy;
    to[first + 4] = xz;
    to[first + 5] = yz;
  }

  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> row_x() const { return {xx, xy, xz}; }
  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> row_y() const { return {xy, yy, yz}; }
  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> row_z() const { return {xz, yz, zz}; }

  [[nodiscard]] GHOSTWAVE_INLINE V trace() const { return xx + yy + zz; }
  /// A third of the trace, written so that it is exact for an isotropic tensor.
  [[nodiscard]] GHOSTWAVE_INLINE V mean() const { return xx + (1.0 / 3) * ((yy - xx) + (zz - xx)); }
  [[nodiscard]] GHOSTWAVE_INLINE Symmetric shifted(const V& by) const {
    return {xx + by, yy + by, zz + by, xy, xz, yz};
  }
  [[nodiscard]] GHOSTWAVE_INLINE Symmetric deviator() const { return shifted(-mean()); }
  [[nodiscard]] GHOSTWAVE_INLINE V norm_squared() const {
    return xx * xx + yy * yy + zz * zz + 2.0 * (xy * xy + xz * xz + yz * yz);
  }
  [[nodiscard]] GHOSTWAVE_INLINE V determinant() const {
    return xx * (yy * zz - yz * yz) + xy * (2.0 * xz * yz - xy * zz) - xz * xz * yy;
  }
  /// The inverse times the determinant.
  [[nodiscard]] GHOSTWAVE_INLINE Symmetric adjugate() const {
    return {yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy,
            xz * yz - xy * zz, xy * yz - xz * yy, xy * xz - xx * yz};
  }
  /// The product with a tensor that has the same principal axes.
  [[nodiscard]] GHOSTWAVE_INLINE Symmetric times_coaxial(const Symmetric& b) const {
    return {dot(row_x(), b.row_x()), dot(row_y(), b.row_y()), dot(row_z(), b.row_z()),
            dot(row_x(), b.row_y()), dot(row_x(), b.row_z()), dot(row_y(), b.row_z())};
  }
  /// The same tensor when x and `axis` swap names.
  [[nodiscard]] GHOSTWAVE_INLINE Symmetric turned(int axis) const {
    if (axis == 0) return *this;
    return axis == 1 ? Symmetric{yy, xx, zz, xy, yz, xz} : Symmetric{zz, yy, xx, yz, xz, xy};
  }

  GHOSTWAVE_INLINE Triple<V> operator*(const Triple<V>& a) const {
    return {dot(row_x(), a), dot(row_y(), a), dot(row_z(), a)};
  }
  GHOSTWAVE_INLINE Symmetric operator*(const V& factor) const {
    return {xx * factor, yy * factor, zz * factor, xy * factor, xz * factor, yz * factor};
  }
  GHOSTWAVE_INLINE Symmetric operator+(const Symmetric& b) const {
    return {xx + b.xx, yy + b.yy, zz + b.zz, xy + b.xy, xz + b.xz, yz + b.yz};
  }
  GHOSTWAVE_INLINE Symmetric operator-(const Symmetric& b) const {
    return {xx - b.xx, yy - b.yy, zz - b.zz, xy - b.xy, xz - b.xz, yz - b.yz};
  }
};

template <class V>
GHOSTWAVE_INLINE Symmetric<V> choose(const simd::Mask<V>& mask, const Symmetric<V>& yes,
                                     const Symmetric<V>& no) {
  return {simd::select(mask, yes.xx, no.xx), simd::select(mask, yes.yy, no.yy),
          simd::select(mask, yes.zz, no.zz), simd::select(mask, yes.xy, no.xy),
          simd::select(mask, yes.xz, no.xz), simd::select(mask, yes.yz, no.yz)};
}

template <class V>
GHOSTWAVE_INLINE V clamped(const V& value, double lowest, double highest) {
  return simd::min(simd::max(value, V(lowest)), V(highest));
}

/// The von Mises equivalent of a stress deviator: the tension that is as near to yield.
template <class V>
GHOSTWAVE_INLINE V equivalent_stress(const Symmetric<V>& deviator) {
  return simd::sqrt(1.5 * deviator.norm_squared());
}

/// The unit eigenvector of the largest eigenvalue, or any one of them if it repeats.
template <class V>
Triple<V> leading_axis(const Symmetric<V>& tensor) {
  // Repeated squaring of a positive shift leaves only the projection onto that axis, with no special cases.
  const Symmetric<V> deviator = tensor.deviator();
  constexpr double vanishing = 1e-100;  // An isotropic tensor then gives any axis.
  constexpr int squarings = 8;          // These part eigenvalues that differ by a few percent.
  Symmetric<V> power = deviator.shifted(simd::sqrt(deviator.norm_squared()) + vanishing);
  for (int squaring = 0; squaring < squarings; ++squaring) {
    power = power * (1.0 / power.trace());
    power = power.times_coaxial(power);
  }
  Triple<V> axis = simd::select<V>(power.xx >= power.yy, power.row_x(), power.row_y());
  axis = simd::select<V>(power.zz > simd::max(power.xx, power.yy), power.row_z(), axis);
  return scaled<V>(1.0 / simd::sqrt(dot(axis, axis)), axis);
}

}  // namespace ghostwave::solid
