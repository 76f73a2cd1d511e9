// Internal.
#pragma once

#include "coupling/cut_cell/fields.hpp"

namespace ghostwave::coupling::cut_cell {

/// Two surfaces of one material that share nodes would be joined, with the void between them locked in. That
/// void becomes porosity, which bears no stress until it has closed. `tile` needs two layers of halo of the
/// fractions. A gap that holds another material is left.
void convert_gaps_to_pores(const MaterialTile& tile, std::span<const double* const> fluid_shares);

}  // namespace ghostwave::coupling::cut_cell
