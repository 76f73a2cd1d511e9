// Internal. The conservative update of a fluid's surface cells. From here until the redistribution the
// fluid's variables hold contents: the stored state times the fill.
#pragma once

#include "amr/kernel/tile_step.hpp"
#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// Each thread has its own, for the scratch.
class ContentUpdate {
 public:
  /// Before the sweep, with the ghost cells' halos filled. Keeps the state, and marks the cells to be swept.
  const amr::FaceRecord& begin(const CutFluid& fluid);

  /// After it, and after the bodies' steps. Applies the fluxes through the apertures and the forces at the
  /// surfaces of fluid number `index`, and books what comes from outside.
  void end(FluidTile& tile, int index, double dt, Tally& tally);

 private:
  void add_wall_gains(FluidTile& tile, int index, Tally& tally);
  void update_cell(const CutFluid& fluid, int point, double dt, Amounts& inflow);
  void book_boundary_fluxes(const CutFluid& fluid, double dt, Amounts& inflow) const;

  amr::Table start_;  ///< The states of the surface cells before the sweep, with their ghost fluid.
  std::vector<int> variables_;
  std::array<amr::Block, 3> fluxes_;
  amr::FaceRecord record_;
  std::vector<WallContact> wall_gains_;  ///< For each surface cell.
  std::vector<double> content_;
};

}  // namespace ghostwave::coupling::cut_cell
