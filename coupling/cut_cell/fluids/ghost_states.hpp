// Internal. The states that a sweep reads at a fluid's surface.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// g·x at a position in cells.
inline double compute_potential(const amr::Geometry& grid, const Vector3& position) {
  double sum = 0;
  for (int axis = 0; axis < grid.dimensions; ++axis)
    sum += grid.gravity[axis] * position[axis] * grid.spacing[axis];
  return sum;
}

/// Moves each primitive state by a vector in cells, in hydrostatic balance.
void add_weight(const CutFluid& fluid, std::span<const Vector3> moves, amr::Columns primitive);

/// Follows SurfaceSolver::solve. Gives the interior's cut cells and ghost cells the states at their centres.
void fill_ghost_cells(const FluidTile& tile, const CutFluid& fluid, Tally& tally);

}  // namespace ghostwave::coupling::cut_cell
