// Internal. The fallback for a state that is not physical after the redistribution. It serves mostly a trace
// of gas that a gap closes on, or that expands into one.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// The momentum and energy that the fallback has taken from a cell, in a unit of its volume.
struct Defect {
  std::ptrdiff_t offset = 0;
  Amounts amounts{};
};

/// Gives each such cell its state at the start of the step, and the fill that keeps its mass.
void replace_unphysical_states(const CutFluid& fluid, const amr::CellSet& cells,
                               std::vector<Defect>& defects);

/// Gives each defect to the heaviest matter near it in the tile that stays physical, and counts it as a
/// repair.
void pass_on_defects(const FluidTile& tile, std::span<const Defect> defects, Tally& tally);

}  // namespace ghostwave::coupling::cut_cell
