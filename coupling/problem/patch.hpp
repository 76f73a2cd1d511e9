// Internal. A boundary, and the part of a face of the grid on which it acts.
#pragma once

#include <cmath>
#include <memory>
#include <span>
#include <string>

#include "coupling/boundary.hpp"

namespace ghostwave::coupling {

struct Patch {
  std::string name{};  ///< Its path in the case file.
  int axis = 0;
  int side = 0;                                       ///< 0 for the lower face, and 1 for the upper.
  amr::Point lower{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};  ///< Endless along the axis, and where the face ends.
  amr::Point upper{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::shared_ptr<const Boundary> boundary{};
  Boundary::Habits habits{};  ///< Toward the material whose list it is in.
  int feeds = -1;             ///< The one material that it lets in, if it is an inlet.
  bool is_wall = false;       ///< A solid may lift off it.

  [[nodiscard]] double outward() const { return side == 0 ? -1 : 1; }

  /// The index of the cells so many layers in from the face. The first outside are -1 layers in.
  [[nodiscard]] int layer(const amr::Geometry& grid, int depth) const {
    return side == 0 ? depth : grid.cells[axis] - 1 - depth;
  }

  /// The cells of a box that touch the face.
  [[nodiscard]] amr::Box touching(const amr::Geometry& grid, const amr::Box& box) const {
    return amr::intersection(box, box.with(axis, layer(grid, 0), layer(grid, 0) + 1));
  }
};

/// The row of cells behind a point of a face. One in a halo may be the image of a row in the grid.
struct FaceRow {
  amr::Point position{};  ///< On the face, within the grid (m).
  unsigned mirrors = 0;   ///< The axes along which the image is reversed, as in amr::Variable::odd_axes.

  FaceRow(const amr::Geometry& grid, const Patch& face, const amr::Index& cell);
};

/// The last of the patches that covers a row on the face of `face`, or null.
const Patch* patch_over(std::span<const Patch> patches, const Patch& face, const FaceRow& row);

/// Calls `visit(cell)` for the cells of a box that touch a face where one of the patches holds.
template <class Visit>
void for_each_under(std::span<const Patch> patches, const Patch& patch, const amr::Geometry& grid,
                    const amr::Box& box, Visit&& visit) {
  amr::for_each_cell(patch.touching(grid, box), [&](const amr::Index& cell) {
    if (patch_over(patches, patch, FaceRow(grid, patch, cell)) == &patch) visit(cell);
  });
}

/// How many planes a material stores for the boundaries that remember: one for each axis that has any. They
/// come last. Given an axis, it counts that one and those after it.
int memory_planes(std::span<const Patch> patches, int from_axis = 0);

}  // namespace ghostwave::coupling
