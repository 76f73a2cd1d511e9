// Internal. How the fluids' shares of the open volume change. They are geometry, and hold no mass.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// A cell that is less open has too little volume to keep shares of its own, and takes its neighbours'.
inline constexpr double min_open_fraction = 0.1;

/// Rounds a cell's new shares, and makes them sum to 1 or, beside vacuum, to no more. The light fluids give
/// way.
void store_shares(const FluidTile& tile, std::ptrdiff_t at, std::span<double> shares, bool may_leave_vacuum);

/// The cells of the view that a fluid shares.
amr::CellSet select_cut_shares(const CutFluid& fluid);

/// One sweep of a geometric volume-of-fluid step, with each fluid's own face velocities. Where the swept
/// volume differs from that which the aperture passed, the difference moves too, with its content. The shares
/// must be valid in two layers of halo.
void advect_shares(const FluidTile& tile, int axis, double dt, amr::ScratchField& scratch, Tally& tally);

/// Continues the shares one cell into the bodies, in three layers of halo. They must be valid in four.
void extend_shares(const FluidTile& tile);

}  // namespace ghostwave::coupling::cut_cell
