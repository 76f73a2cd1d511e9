// Internal. The cells about a cell.
#pragma once

#include "coupling/body.hpp"
#include "coupling/vectors.hpp"

namespace ghostwave::coupling {

/// The 3, 9 or 27 cells that share a corner with a cell, itself included.
class Neighbourhood {
 public:
  struct Member {
    std::ptrdiff_t step = 0;  ///< In memory.
    Vector3 apart{};
    double tent = 1;  ///< A half for each axis along which it is shifted.
  };

  explicit Neighbourhood(const Body& body) {
    amr::for_each_cell(amr::single_cell({}).grown(1, body.dimensions), [&](const amr::Index& shift) {
      Member& member = members_[count_++];
      for (int axis = 0; axis < 3; ++axis) {
        member.step += shift[axis] * body.view.step(axis);
        member.apart[axis] = shift[axis];
        member.tent *= shift[axis] == 0 ? 1 : 0.5;
      }
    });
  }

  [[nodiscard]] const Member* begin() const { return members_.data(); }
  [[nodiscard]] const Member* end() const { return members_.data() + count_; }

 private:
  std::array<Member, 27> members_{};
  int count_ = 0;
};

/// Calls `visit(offset, place, weight)` for the corners of the multilinear interpolation at `point`, which
/// like `place` is counted in cells from the cell `at`. Corners of no weight are left out.
template <class Visit>
void for_each_corner(const Body& body, std::ptrdiff_t at, const Vector3& point, Visit&& visit) {
  constexpr double no_weight = 1e-13;
  std::array<std::array<double, 2>, 3> weights{{{1, 0}, {1, 0}, {1, 0}}};
  Vector3 lowest{};
  const std::array<std::ptrdiff_t, 3> steps{1, body.view.step(1), body.view.step(2)};
  for (int axis = 0; axis < body.dimensions; ++axis) {
    lowest[axis] = std::floor(point[axis]);
    weights[axis] = {1 - (point[axis] - lowest[axis]), point[axis] - lowest[axis]};
    at += static_cast<int>(lowest[axis]) * steps[axis];
  }
  for (int k = 0; k <= (body.dimensions > 2 ? 1 : 0); ++k) {
    for (int j = 0; j <= (body.dimensions > 1 ? 1 : 0); ++j) {
      for (int i = 0; i <= 1; ++i) {
        const double weight = weights[0][i] * weights[1][j] * weights[2][k];
        if (weight > no_weight) {
          visit(at + i + j * steps[1] + k * steps[2], Vector3{lowest[0] + i, lowest[1] + j, lowest[2] + k},
                weight);
        }
      }
    }
  }
}

}  // namespace ghostwave::coupling
