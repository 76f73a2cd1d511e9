#include "coupling/cut_cell/faces.hpp"

namespace ghostwave::coupling::cut_cell {

FaceRule find_face_rule(const MaterialTile& tile, const Face& face, const amr::Index& cell) {
  if (!tile.material.patches.empty()) {
    const Patch whole{.axis = face.axis, .side = face.side};
    if (const Patch* patch = patch_over(tile.material.patches, whole, FaceRow(tile.grid, whole, cell)))
      return {get_face_condition(*patch->boundary), patch};
  }
  const bool is_mirror = tile.grid.boundaries[face.axis][face.side] == amr::Boundary::reflective;
  return {is_mirror ? FaceCondition::symmetry : FaceCondition::exterior_state};
}

amr::Box get_face_layer(const amr::Geometry& grid, const Face& face, const amr::Box& cells) {
  if (grid.periodic(face.axis)) return {};
  const int layer = face.side == 0 ? 0 : grid.cells[face.axis] - 1;
  return amr::intersection(cells, cells.with(face.axis, layer, layer + 1));
}

double get_face_position(const amr::Geometry& grid, const Face& face) {
  return face.side == 0 ? grid.lower[face.axis] : grid.upper(face.axis);
}

Moments integrate_coverage(const MaterialTile& tile, const Face& face, const amr::Index& cell,
                           const Plane& plane) {
  // The section lies slightly inside, as the plane of a nearly full cell puts its trace of void at the face.
  constexpr double depth = 1.0 / 16;
  constexpr double thickness = 1.0 / 1024;
  const double lower = face.side == 0 ? depth - 0.5 : 0.5 - depth - thickness;
  Moments moments =
      integrate_material(tile.grid.dimensions, plane, tile.view(cell, tile.layout.fraction),
                         face.axis == 0 ? RadialWeight{} : RadialWeight::of_cell(tile.grid, cell[0]),
                         Slab::along(face.axis, lower, lower + thickness));
  for (double& moment : moments) moment /= thickness;
  return moments;
}

Moments integrate_section(const amr::Geometry& grid, int column, const Face& face, Plane plane,
                          double fraction) {
  const RadialWeight weight = face.axis == 0 ? RadialWeight{} : RadialWeight::of_cell(grid, column);
  const double position = face.side - 0.5;
  const Moments whole{1, weight.curvature / 12};
  if (plane.normal == Vector3{}) return {fraction, fraction * whole[1]};
  if (position < plane.bounds.lower[face.axis] || position > plane.bounds.upper[face.axis]) return {};
  plane.offset -= std::exchange(plane.normal[face.axis], 0) * position;
  plane.bounds.lower[face.axis] = -0.5;
  plane.bounds.upper[face.axis] = 0.5;
  const double reach =
      0.5 * (std::abs(plane.normal[0]) + std::abs(plane.normal[1]) + std::abs(plane.normal[2]));
  if (plane.offset <= -reach) return {};
  const bool is_bounded = plane.bounds.lower != Slab().lower || plane.bounds.upper != Slab().upper;
  return plane.offset >= reach && !is_bounded ? whole : integrate_moments(grid.dimensions, plane, weight);
}

void mark_loaded_surfaces(const MaterialTile& tile) {
  // The least thickness that the grid resolves, so the marker lies behind one surface only.
  constexpr int layer_count = 3;
  const int dimensions = tile.grid.dimensions;
  int marker = tile.layout.load_marker;
  for (const Face& face : tile.layout.loaded_faces) {
    const int inward = face.side == 0 ? 1 : -1;
    amr::for_each_cell(get_face_layer(tile.grid, face, tile.view.box), [&](amr::Index cell) {
      if (tile.view(cell, tile.layout.fraction) < 0.5) return;
      for (int layer = 0; layer < layer_count && tile.view.box.contains(cell); ++layer) {
        if (tile.view(cell, tile.layout.fraction) <= 0) return;
        for (int axis = 0; axis < dimensions; ++axis)
          tile.view(cell, marker + axis) = axis == face.axis ? -inward : 0;
        cell[face.axis] += inward;
      }
    });
    marker += dimensions;
  }
}

}  // namespace ghostwave::coupling::cut_cell
