// Internal. Turns a fluid's contents back into states that are stable in cells of any size.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// Writes FieldLayout::closed_faces in the interior, so that no pool reaches through a thin body.
void mark_closed_faces(const FluidTile& tile, const CutFluid& fluid, amr::ScratchField& scratch);

/// Each thread has its own, for the scratch.
class Redistribution {
 public:
  /// Weighted state redistribution (Berger and Giuliani, SIAM J. Sci. Comput. 46, 2024). A small cell forms a
  /// pool with parts of its neighbours, and all take their states from the pools' linear fields. All the
  /// fluid's variables must be valid in the halo. Returns the cells whose states the sweep alone did not
  /// give.
  amr::CellSet merge_small_cells(const FluidTile& tile, const CutFluid& fluid);

 private:
  struct Pool {
    std::ptrdiff_t offset = 0;
    Vector3 centroid{};
  };

  void weigh_members(const FluidTile& tile, const CutFluid& fluid);
  void average_pools(const FluidTile& tile, const CutFluid& fluid);
  void restore_velocities(const FluidTile& tile, const CutFluid& fluid, int point, const amr::CellSet& cells);

  amr::ScratchField scratch_;
  amr::CellSet pool_cells_;
  std::vector<Pool> pools_;
  amr::Table means_;
  std::vector<double> slopes_;  ///< For each pool, axis and variable.
  amr::Table stored_;
  std::vector<std::ptrdiff_t> offsets_;
};

}  // namespace ghostwave::coupling::cut_cell
