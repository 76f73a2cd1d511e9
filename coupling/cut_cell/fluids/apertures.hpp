// Internal. The geometry of a fluid step.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// Makes the shares and fills that are 1 to rounding exactly so, as a coarser level's means are not.
void round_full_cells(const MaterialTile& tile);

/// Whether a fluid is in a tile or its halo, and does not fill them.
bool has_surface(const MaterialTile& tile, bool has_bodies);

/// Shares the open part of each face among the fluids and vacuum, and lists each fluid's surface cells with
/// their states. The halos must be filled.
void build_apertures(FluidTile& tile);

}  // namespace ghostwave::coupling::cut_cell
