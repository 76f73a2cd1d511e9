// Index space. It always has three axes; those that a case does not use are one cell thick.
#pragma once

#include <algorithm>
#include <array>

namespace ghostwave::amr {

using Index = std::array<int, 3>;
using Point = std::array<double, 3>;

/// Division that rounds toward minus infinity.
constexpr int floor_divide(int value, int divisor) {
  return value >= 0 ? value / divisor : -((divisor - 1 - value) / divisor);
}

constexpr Index moved(Index cell, int axis, int by) {
  cell[axis] += by;
  return cell;
}

/// The cells from `lower` up to, and not including, `upper`.
struct Box {
  Index lower{};
  Index upper{};

  bool operator==(const Box&) const = default;

  [[nodiscard]] constexpr int size(int axis) const { return upper[axis] - lower[axis]; }
  [[nodiscard]] constexpr bool empty() const { return size(0) <= 0 || size(1) <= 0 || size(2) <= 0; }
  [[nodiscard]] constexpr long long cells() const { return empty() ? 0 : 1LL * size(0) * size(1) * size(2); }

  [[nodiscard]] constexpr bool contains(const Index& cell) const {
    return cell[0] >= lower[0] && cell[0] < upper[0] && cell[1] >= lower[1] && cell[1] < upper[1] &&
           cell[2] >= lower[2] && cell[2] < upper[2];
  }

  /// The same box with another range along one axis.
  [[nodiscard]] constexpr Box with(int axis, int from, int to) const {
    Box box = *this;
    box.lower[axis] = from;
    box.upper[axis] = to;
    return box;
  }

  [[nodiscard]] constexpr Box grown(int by, int dimensions) const {
    Box box = *this;
    for (int axis = 0; axis < dimensions; ++axis) box = box.with(axis, lower[axis] - by, upper[axis] + by);
    return box;
  }

  [[nodiscard]] constexpr Box refined(int ratio, int dimensions) const {
    Box box = *this;
    for (int axis = 0; axis < dimensions; ++axis)
      box = box.with(axis, lower[axis] * ratio, upper[axis] * ratio);
    return box;
  }

  /// The smallest coarse box that covers this one.
  [[nodiscard]] constexpr Box coarsened(int ratio, int dimensions) const {
    Box box = *this;
    for (int axis = 0; axis < dimensions; ++axis) {
      box = box.with(axis, floor_divide(lower[axis], ratio), floor_divide(upper[axis] - 1, ratio) + 1);
    }
    return box;
  }

  [[nodiscard]] constexpr Box shifted(const Index& by) const {
    return {{lower[0] + by[0], lower[1] + by[1], lower[2] + by[2]},
            {upper[0] + by[0], upper[1] + by[1], upper[2] + by[2]}};
  }
};

constexpr Box single_cell(const Index& cell) { return {cell, {cell[0] + 1, cell[1] + 1, cell[2] + 1}}; }

constexpr Box intersection(Box a, const Box& b) {
  for (int axis = 0; axis < 3; ++axis) {
    a = a.with(axis, std::max(a.lower[axis], b.lower[axis]), std::min(a.upper[axis], b.upper[axis]));
  }
  return a;
}

/// The smallest box that holds both.
constexpr Box hull(Box a, const Box& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  for (int axis = 0; axis < 3; ++axis) {
    a = a.with(axis, std::min(a.lower[axis], b.lower[axis]), std::max(a.upper[axis], b.upper[axis]));
  }
  return a;
}

/// Calls `visit(first cell)` for each row along x.
template <class Visit>
void for_each_row(const Box& box, Visit&& visit) {
  if (box.size(0) <= 0) return;
  for (int k = box.lower[2]; k < box.upper[2]; ++k) {
    for (int j = box.lower[1]; j < box.upper[1]; ++j) visit(Index{box.lower[0], j, k});
  }
}

/// Calls `visit(cell)` for each cell, x fastest.
template <class Visit>
void for_each_cell(const Box& box, Visit&& visit) {
  for_each_row(box, [&](Index cell) {
    for (; cell[0] < box.upper[0]; ++cell[0]) visit(static_cast<const Index&>(cell));
  });
}

}  // namespace ghostwave::amr
