// Internal. A fluid's initial state, as the mean over each cell of the regions that cover it.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// Writes the interior of a tile of any level: the state and, in a problem with interfaces, the share. Throws
/// config::InputError if a state is not physical.
void initialise_fluid(const Problem& problem, int material, const amr::Geometry& grid, const amr::View& view,
                      const amr::Box& cells);

/// Sets the fills to the volume fractions, once the bodies and the shares are in their halos.
void initialise_fills(const FluidTile& tile, const CutFluid& fluid);

/// Then gives each cut cell its regions' state at its centroid. Throws config::InputError if that is not
/// physical.
void initialise_cut_cells(const Problem& problem, const FluidTile& tile, const CutFluid& fluid);

}  // namespace ghostwave::coupling::cut_cell
