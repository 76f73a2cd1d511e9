// Internal.
#pragma once

#include "coupling/cut_cell/fluids/fluid_tile.hpp"

namespace ghostwave::coupling::cut_cell {

/// The slopes of the stored state in the pools about some cells, for each pool, axis and variable. They come
/// from the contents of full cells, so no small cell can feed its own slope. They are exact for a linear
/// field. All variables share one limiter, which keeps a pressure uniform across a contact.
void compute_pool_slopes(const FluidTile& tile, const CutFluid& fluid, std::span<const std::ptrdiff_t> cells,
                         amr::ConstColumns means, amr::Table& scratch, std::vector<double>& slopes);

}  // namespace ghostwave::coupling::cut_cell
