#pragma once

#include <vector>

#include "amr/grid/geometry.hpp"
#include "config/section.hpp"

namespace ghostwave::amr {

/// The grid that a case asks for.
struct GridPlan {
  /// A box that is always refined, at least as far as `level`.
  struct FixedBox {
    Point lower{};
    Point upper{};
    int level = 0;
  };

  Geometry base{};
  std::vector<int> ratios{};  ///< Of each level above the base to the one below it.
  int tile = 0;               ///< Cells along each side of a tile.
  int halo = 0;
  double threshold = 1;  ///< The jump in a sensor between neighbouring cells that asks for refinement.
  std::vector<FixedBox> fixed_boxes{};

  [[nodiscard]] int levels() const { return static_cast<int>(ratios.size()) + 1; }

  /// How many times finer than the base a level is.
  [[nodiscard]] int scale(int level) const {
    int scale = 1;
    for (int below = 0; below < level; ++below) scale *= ratios[below];
    return scale;
  }
  [[nodiscard]] Geometry geometry(int level) const { return base.refined(scale(level)); }
  [[nodiscard]] Geometry finest() const { return geometry(levels() - 1); }
};

/// The lists `grid` and `boundaries`.
std::vector<config::Schema> grid_schemas();

/// Internal. The base level of the list `grid`, with no boundaries.
Geometry read_base(const config::Section& grid);

/// Reads both lists from a case. Leaves `tile` zero unless the case sets it, and `halo` zero.
GridPlan read_grid(const config::Section& root);

/// Reads a position that has an entry for each dimension.
Point read_point(const config::Section& section, const std::string& key, int dimensions);

}  // namespace ghostwave::amr
