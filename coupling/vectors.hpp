// Internal. Three-vectors and their matrices, of numbers or of a number in each lane.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>

#include "amr/grid/box.hpp"

namespace ghostwave::coupling {

template <class V>
using Triple = std::array<V, 3>;
using Vector3 = amr::Point;

template <class V>
[[gnu::always_inline]] inline Triple<V> operator+(const Triple<V>& a, const Triple<V>& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
template <class V>
[[gnu::always_inline]] inline Triple<V> operator-(const Triple<V>& a, const Triple<V>& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
template <class V>
[[gnu::always_inline]] inline Triple<V> operator*(const std::type_identity_t<V>& a, const Triple<V>& b) {
  return {a * b[0], a * b[1], a * b[2]};
}
template <class V>
[[gnu::always_inline]] inline V dot(const Triple<V>& a, const Triple<V>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
template <class V>
[[gnu::always_inline]] inline V length(const Triple<V>& a) {
  using std::sqrt;
  return sqrt(dot(a, a));
}
template <class V>
[[gnu::always_inline]] inline Triple<V> cross(const Triple<V>& a, const Triple<V>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline Vector3 unit(const Vector3& a) { return (1 / length(a)) * a; }

/// Like `unit`, but for a vector of any size: zero stays zero, and nothing overflows.
inline Vector3 direction(const Vector3& a) {
  const double size = std::hypot(a[0], a[1], a[2]);
  return size > 0 ? Vector3{a[0] / size, a[1] / size, a[2] / size} : Vector3{};
}

/// By rows.
template <class V>
struct Matrix : std::array<Triple<V>, 3> {};
using Matrix3 = Matrix<double>;

template <class V>
[[gnu::always_inline]] inline Matrix<V> operator+(const Matrix<V>& a, const Matrix<V>& b) {
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}
template <class V>
[[gnu::always_inline]] inline Triple<V> operator*(const Matrix<V>& a, const Triple<V>& b) {
  return {{dot(a[0], b), dot(a[1], b), dot(a[2], b)}};
}
template <class V>
[[gnu::always_inline]] inline Matrix<V> outer(const Triple<V>& a, const Triple<V>& b) {
  return {{a[0] * b, a[1] * b, a[2] * b}};
}

template <class V>
Matrix<V> inverse(const Matrix<V>& a) {
  const Matrix<V> columns{{cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])}};
  const V scale = 1.0 / dot(a[0], columns[0]);
  Matrix<V> result{};
  for (int i = 0; i < 3; ++i) result[i] = scale * Triple<V>{columns[0][i], columns[1][i], columns[2][i]};
  return result;
}

}  // namespace ghostwave::coupling
