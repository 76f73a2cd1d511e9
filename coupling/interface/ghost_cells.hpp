// Internal.
#pragma once

#include "coupling/interface/star_states.hpp"

namespace ghostwave::coupling {

/// Extends the star states, as constants, into the first two layers of ghost cells.
class GhostCells {
 public:
  /// Writes the stored state and the bond of each such cell of the interior.
  void fill(const Body& body, const Seeds& seeds);

 private:
  void add_outer(const Body& body, const Neighbourhood& around, const Seeds& seeds, std::ptrdiff_t at);

  std::vector<int> seed_at_;  ///< For each cell of the tile, or -1.
  std::vector<std::ptrdiff_t> cells_;
  Means means_;
  amr::Table primitive_;
  amr::Table stored_;
};

}  // namespace ghostwave::coupling
