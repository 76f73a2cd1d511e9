// Internal. Where a surface between fluids meets a reflective face of the grid. A mirror would stop the ghost
// fluid too, and so pull on a jet that leaves the face beside a gas. Each fluid meets such a wall only where
// it wets it.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// Calls `visit(face, offset)` for the cells of a box that lie at such a wall, and that a fluid has not to
/// itself.
template <class Visit>
void for_each_shared_wall_cell(const MaterialTile& tile, const amr::Box& cells, Visit&& visit) {
  for (int index = 0; index < 2 * tile.grid.dimensions; ++index) {
    const Face face{index / 2, index % 2};
    const bool is_axis = face == Face{0, 0} && tile.grid.face_weight(0) == 0;
    if (tile.grid.boundaries[face.axis][face.side] != amr::Boundary::reflective || is_axis) continue;
    amr::for_each_cell(get_face_layer(tile.grid, face, cells), [&](const amr::Index& cell) {
      if (tile.view(cell, tile.layout.fraction) < 1 && find_face_rule(tile, face, cell).patch == nullptr)
        visit(face, tile.view.offset(cell));
    });
  }
}

/// Before the sweep. The images beyond those cells reverse only the fluid's share of the normal velocity.
inline void weaken_wall_images(const CutFluid& fluid) {
  const MaterialTile& tile = fluid.tile;
  const Conserved& conserved = tile.get_conserved();
  const amr::Columns states = tile.view.columns();
  for_each_shared_wall_cell(tile, tile.get_cells(amr::sweep_halo), [&](const Face& face, std::ptrdiff_t at) {
    const std::ptrdiff_t outward = (2 * face.side - 1) * tile.view.step(face.axis);
    const int layer = face.side == 0 ? 0 : tile.grid.cells[face.axis] - 1;
    const int depth =
        face.side == 0 ? layer - tile.view.box.lower[face.axis] : tile.view.box.upper[face.axis] - 1 - layer;
    for (std::ptrdiff_t image = at + outward; image != at + (depth + 1) * outward; image += outward) {
      double& momentum = states[conserved.momentum + face.axis][image];
      const double mirrored = std::exchange(momentum, (2 * fluid.get_shares()[at] - 1) * momentum);
      states[conserved.energy][image] +=
          0.5 * (momentum * momentum - mirrored * mirrored) / sum_masses(conserved, states, image);
    }
  });
}

}  // namespace ghostwave::coupling::cut_cell
