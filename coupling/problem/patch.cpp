#include "coupling/problem/patch.hpp"

#include <algorithm>
#include <ranges>

namespace ghostwave::coupling {

FaceRow::FaceRow(const amr::Geometry& grid, const Patch& face, const amr::Index& cell) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const int count = grid.cells[axis];
    int index = axis == face.axis ? 0 : cell[axis];
    if (grid.periodic(axis)) index -= count * amr::floor_divide(index, count);
    while (index < 0 || index >= count) {
      const bool below = index < 0;
      if (grid.boundaries[axis][below ? 0 : 1] != amr::Boundary::reflective) {
        index = below ? 0 : count - 1;
        continue;
      }
      // Crossing the axis of symmetry is half a turn about it.
      const bool half_turn = grid.axisymmetric && axis == 0 && below && grid.lower[0] == 0;
      mirrors ^= half_turn ? 0b101U : 1U << static_cast<unsigned>(axis);
      index = below ? -1 - index : 2 * count - 1 - index;
    }
    position[axis] = grid.centre(axis, index);
  }
  position[face.axis] = face.side == 0 ? grid.lower[face.axis] : grid.upper(face.axis);
}

const Patch* patch_over(std::span<const Patch> patches, const Patch& face, const FaceRow& row) {
  for (const Patch& patch : std::views::reverse(patches)) {
    bool covers = patch.axis == face.axis && patch.side == face.side;
    for (int axis = 0; axis < 3 && covers; ++axis)
      covers = row.position[axis] >= patch.lower[axis] && row.position[axis] <= patch.upper[axis];
    if (covers) return &patch;
  }
  return nullptr;
}

int memory_planes(std::span<const Patch> patches, int from_axis) {
  int planes = 0;
  for (int axis = from_axis; axis < 3; ++axis) {
    const auto remembers = [&](const Patch& patch) { return patch.axis == axis && patch.habits.remembers; };
    planes += std::ranges::any_of(patches, remembers) ? 1 : 0;
  }
  return planes;
}

}  // namespace ghostwave::coupling
