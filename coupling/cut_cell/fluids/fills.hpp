// Internal. Keeps a fluid's fills near its volume fractions, at constant density.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// The surfaces have moved, so each cell shares the difference between its fill and its new volume fraction
/// with its neighbours at a surface. Content moves with it. All the fluids' variables must be valid in the
/// halo.
void exchange_fills(const FluidTile& tile, amr::ScratchField& scratch, Tally& tally);

/// After the redistribution. Moves each surface between fluids to where the fills put it, opens vacuum where
/// a fluid has parted from its neighbours, and writes the signs of the level sets.
void fit_shares_to_fills(const FluidTile& tile, amr::ScratchField& scratch, Tally& tally);

}  // namespace ghostwave::coupling::cut_cell
