// Internal. The geometry of a material's cut cells, which changes only in a remap.
#pragma once

#include "amr/kernel/parallel_for.hpp"
#include "coupling/cut_cell/fields.hpp"
#include "coupling/cut_cell/reconstruction.hpp"

namespace ghostwave::coupling::cut_cell {

/// Where a material's kernels run on a tile.
struct ActiveRuns {
  std::vector<amr::Run> force_cells;  ///< The cells about the tile's nodes.
  std::vector<amr::Run> cells;
  std::vector<amr::Run> nodes;
  std::vector<double> cell_volumes;  ///< See tabulate_cell_volumes.
  long long cell_count = 0;
};

/// A material's planes in a tile and some layers about it.
class TilePlanes {
 public:
  /// The default is a full cell.
  struct Cell : Reconstruction {
    Moments even_moments{1};  ///< With no radial weight.
  };

  /// The fractions must be valid one layer deeper than `layer_count`.
  void reconstruct(const MaterialTile& tile, int layer_count);

  /// Precondition: the cell holds the material.
  [[nodiscard]] const Cell& get(std::ptrdiff_t offset) const { return cells_[indices_[offset]]; }

 private:
  std::vector<int> indices_;
  std::vector<Cell> cells_;
};

/// What a cell stores for each unit of its material's volume.
struct MeanGeometry {
  Moments moments{1};
  std::array<double, 4> hoop{};
};

/// `i` is the cell's x index.
MeanGeometry compute_mean_geometry(const amr::Geometry& grid, const TilePlanes::Cell& cell, int i);

/// The level set becomes ±band::far, and is negative where the material fills half a cell.
void write_level_set_signs(const MaterialTile& tile, const double* fraction);

/// Writes FieldLayout's `volume`, `moments` and `hoop`, and the sign of the level set.
void build_cell_geometry(const MaterialTile& tile, const TilePlanes& planes, ActiveRuns& runs);

/// The mean of the shape function of a corner, times the volume, from moments about the cell's centre.
double integrate_shape_function(int dimensions, const Moments& moments, int corner, int omitted_axis = -1);

/// The moments of a material of volume fraction `fraction` that has this plane.
Moments integrate_material(int dimensions, const Plane& plane, double fraction, const RadialWeight& weight,
                           const Slab& slab = {});

}  // namespace ghostwave::coupling::cut_cell
