#pragma once

#include <functional>
#include <string>
#include <vector>

#include "amr/grid/geometry.hpp"
#include "amr/grid/view.hpp"

namespace ghostwave::amr {

/// Named fields on all levels at one time, produced a tile at a time.
struct Snapshot {
  struct Level {
    Geometry geometry{};
    std::vector<Box> boxes{};   ///< Every rank's tiles.
    std::vector<int> owners{};  ///< The rank of each tile. It never decreases along the list.
  };

  double time = 0;
  std::vector<Level> levels{};
  std::vector<std::string> fields{};

  /// Writes every field of one of this rank's tiles into a view of exactly that tile's box.
  std::function<void(int level, int tile, const View& values)> fill{};
};

}  // namespace ghostwave::amr
