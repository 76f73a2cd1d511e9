// Internal. Where a material meets a face of the grid.
#pragma once

#include "coupling/boundaries/kinds.hpp"
#include "coupling/cut_cell/cell_geometry.hpp"

namespace ghostwave::coupling::cut_cell {

struct FaceRule {
  FaceCondition condition = FaceCondition::symmetry;
  const Patch* patch = nullptr;  ///< Null for a plain `transmissive` or `reflective` face.

  bool operator==(const FaceRule&) const = default;

  [[nodiscard]] bool lets_matter_out() const {
    return lets_matter_in() || condition == FaceCondition::pressure;
  }
  [[nodiscard]] bool lets_matter_in() const {
    return condition == FaceCondition::exterior_state || condition == FaceCondition::velocity;
  }
};

/// The rule of a face at the end of the row through `cell`.
FaceRule find_face_rule(const MaterialTile& tile, const Face& face, const amr::Index& cell);

/// The cells of a box in the layer at a face. Empty if the face is periodic.
amr::Box get_face_layer(const amr::Geometry& grid, const Face& face, const amr::Box& cells);

/// The coordinate of a face along its axis.
double get_face_position(const amr::Geometry& grid, const Face& face);

/// The moments of the part of a face that a cell's material covers, as fractions of the face's area.
Moments integrate_coverage(const MaterialTile& tile, const Face& face, const amr::Index& cell,
                           const Plane& plane);

/// The same for the section that lies exactly on a face of the cell. `column` is the cell's x index.
Moments integrate_section(const amr::Geometry& grid, int column, const Face& face, Plane plane,
                          double fraction);

/// Writes FieldLayout::load_marker where the material touches a `pressure` face. The fractions must be valid
/// in the whole halo.
void mark_loaded_surfaces(const MaterialTile& tile);

}  // namespace ghostwave::coupling::cut_cell
