// Internal. The volume and the faces that a tile's solids and rigid bodies leave open, and the surface that
// they show to the fluids. It changes only in a remap.
#pragma once

#include "coupling/cut_cell/constrained_nodes.hpp"

namespace ghostwave::coupling::cut_cell {

/// The components of WallGeometry::get_fields.
namespace wall {
enum Component : int {
  open_fraction = 0,  ///< In the whole halo.
  cell_volume,        ///< Geometry::weight. Zero beyond the grid.
  // The rest are valid in one layer of halo.
  area_factor,    ///< See compute_area_factor.
  hoop_fraction,  ///< The open part of get_hoop_area.
  aperture,       ///< For each axis, the open part of the cell's lower face.
};
}  // namespace wall

/// One body's surface in one cell that is not closed.
struct WallCell {
  int body = 0;  ///< An index into the bodies that the tile holds.
  std::ptrdiff_t offset = 0;
  amr::Index index{};
  Vector3 area{};    ///< Out of the body. Over a cell's bodies it is the sum of the apertures' area vectors.
  Vector3 normal{};  ///< Its direction.
  /// ∫ N n dA for each corner. Over a node's cells it is the area vector on which the body's stress acts.
  std::array<Vector3, 8> corner_areas{};
  std::array<double, 8> corner_weights{};  ///< They sum to the length of `area`.
};

/// A node of the tile that belongs to a body, and to a cell of its surface.
struct WallNode {
  struct Corner {
    int cell = 0;  ///< An index of WallCells.
    int corner = 0;
  };
  int body = 0;
  std::ptrdiff_t offset = 0;
  int side = -1;            ///< Its index in ConstrainedNodes::sides, if it has one.
  bool is_on_face = false;  ///< Of the grid.
  int corner_count = 0;
  std::array<Corner, 8> corners{};
};

class WallGeometry {
 public:
  /// `planes` must cover two layers of halo.
  void build(std::span<const MaterialTile> bodies, std::span<const TilePlanes> planes,
             const ConstrainedNodes& constrained);

  /// Makes the fields of a tile that holds no body, unless there are fields already.
  void ensure_fields(const MaterialTile& tile);

  [[nodiscard]] amr::Columns get_fields() { return fields_.get_columns(); }
  [[nodiscard]] std::span<const WallCell> get_cells() const { return cells_; }
  [[nodiscard]] std::span<const WallNode> get_nodes() const { return nodes_; }
  /// Whether a body lies in the tile or its halo.
  [[nodiscard]] bool has_bodies() const { return has_bodies_; }

 private:
  void reset_fields(const MaterialTile& tile);
  void list_nodes(std::span<const MaterialTile> bodies, const ConstrainedNodes& constrained);

  amr::ScratchField fields_;
  std::vector<WallCell> cells_;
  std::vector<WallNode> nodes_;
  bool has_bodies_ = false;
};

/// The area vector that closes the apertures of a cell, out of the volume that they belong to.
Vector3 compute_closing_area(const MaterialTile& tile, amr::ConstColumns apertures, std::ptrdiff_t offset,
                             int column, double hoop_fraction);

}  // namespace ghostwave::coupling::cut_cell
