// Internal.
#pragma once

#include "amr/kernel/pack.hpp"
#include "coupling/problem/nature.hpp"
#include "coupling/vectors.hpp"

namespace ghostwave::coupling {

/// Three columns of a batch at one point.
inline Vector3 vector_at(amr::ConstColumns columns, int first, int point) {
  return {{columns[first][point], columns[first + 1][point], columns[first + 2][point]}};
}

/// Nine, by rows.
inline Matrix3 matrix_at(amr::ConstColumns columns, int first, int point) {
  return {{vector_at(columns, first, point), vector_at(columns, first + 3, point),
           vector_at(columns, first + 6, point)}};
}

/// The same at a pack of points.
template <class V>
GHOSTWAVE_INLINE Matrix<V> matrix_at(amr::ConstColumns columns, int first, const amr::Pack<V>& points) {
  const auto row = [&](int index) { return points.template load<3>(columns.from(first + 3 * index)); };
  return {{row(0), row(1), row(2)}};
}

/// The trace of the impedance in side::Column values: ρc in a fluid.
inline double impedance_trace(amr::ConstColumns sides, int point) {
  return sides[side::impedance][point] + sides[side::impedance + 4][point] +
         sides[side::impedance + 8][point];
}

/// Writes nine columns, by rows: how the velocity of each surface answers a change of its traction. That is
/// the inverse of its impedance, in the directions in which it bears any.
void find_compliances(const Traits& traits, amr::ConstColumns normal, amr::ConstColumns sides,
                      amr::Columns compliances);

}  // namespace ghostwave::coupling
