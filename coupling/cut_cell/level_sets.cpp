#include "coupling/cut_cell/level_sets.hpp"

#include "amr/exchange/group_exchange.hpp"
#include "coupling/body.hpp"
#include "coupling/cut_cell/cell_geometry.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

constexpr int reach = 3;

/// A cell with less material, or less void, has no surface of its own: its plane is too uncertain.
constexpr double least_surface_fraction = 1e-4;

Vector3 get_separation(const amr::Index& from, const amr::Index& to) {
  return {1.0 * (to[0] - from[0]), 1.0 * (to[1] - from[1]), 1.0 * (to[2] - from[2])};
}

/// The distance from a point to the piece that a plane describes. The nearest point is the one that is moved
/// against the normal, and clamped to the bounds, until it lies within the half-space.
double compute_distance(const Plane& plane, const Vector3& point) {
  constexpr int bisection_count = 24;
  constexpr double longest_move = 64;
  const auto move_point = [&](double move) {
    Vector3 moved{};
    for (int axis = 0; axis < 3; ++axis) {
      moved[axis] = std::clamp(point[axis] - move * plane.normal[axis], plane.bounds.lower[axis],
                               plane.bounds.upper[axis]);
    }
    return moved;
  };
  const auto is_inside = [&](double move) { return dot(plane.normal, move_point(move)) <= plane.offset; };
  double lower = 0;
  double upper = is_inside(0) ? 0 : longest_move;
  for (int count = 0; count < bisection_count && upper > 0; ++count) {
    const double middle = 0.5 * (lower + upper);
    (is_inside(middle) ? upper : lower) = middle;
  }
  const Vector3 nearest = move_point(upper);
  return length(Vector3{point[0] - nearest[0], point[1] - nearest[1], point[2] - nearest[2]});
}

/// The distance to the rest of the cell: beyond the plane, or beyond one of its bounds.
double compute_void_distance(const Plane& plane, const Vector3& point) {
  if (plane.normal == Vector3{}) return compute_distance({}, point);
  double distance = compute_distance(
      {.normal = {-plane.normal[0], -plane.normal[1], -plane.normal[2]}, .offset = -plane.offset}, point);
  for (int axis = 0; axis < 3; ++axis) {
    for (const Slab& slab : {Slab::along(axis, -0.5, plane.bounds.lower[axis]),
                             Slab::along(axis, plane.bounds.upper[axis], 0.5)}) {
      if (slab.upper[axis] > slab.lower[axis])
        distance = std::min(distance, compute_distance({.bounds = slab}, point));
    }
  }
  return distance;
}

/// Lowers the size of a signed distance, and keeps its sign.
void lower_distance(double& level_set, double distance) {
  level_set = std::copysign(std::min(std::abs(level_set), std::max(distance, band::least)), level_set);
}

/// Within `reach` of a surface. The fractions must be valid in the whole halo.
void compute_near_distances(const MaterialTile& tile) {
  const int dimensions = tile.grid.dimensions;
  const double* fraction = tile.view[tile.layout.fraction];
  double* level_set = tile.view[tile.layout.level_set];
  amr::for_each_cell(tile.get_cells(reach), [&](const amr::Index& source) {
    const std::ptrdiff_t at = tile.view.offset(source);
    const bool has_material = fraction[at] > least_surface_fraction;
    const bool has_void = fraction[at] < 1 - least_surface_fraction;
    bool is_at_surface = has_material && has_void;
    for (int axis = 0; axis < dimensions; ++axis) {
      for (const std::ptrdiff_t next : {at - tile.view.step(axis), at + tile.view.step(axis)})
        is_at_surface = is_at_surface || std::abs(fraction[next] - fraction[at]) > 0.5;
    }
    if (!is_at_surface) return;
    Plane plane;
    if (has_material && has_void) plane = reconstruct_plane(tile, source).plane;
    amr::for_each_cell(amr::intersection(amr::single_cell(source).grown(reach, dimensions), tile.interior),
                       [&](const amr::Index& cell) {
                         double& value = level_set[tile.view.offset(cell)];
                         if (!(value > 0 ? has_material : has_void)) return;
                         const Vector3 apart = get_separation(source, cell);
                         if (compute_distance({}, apart) >= std::abs(value)) return;
                         lower_distance(value, value > 0 ? compute_distance(plane, apart)
                                                         : compute_void_distance(plane, apart));
                       });
  });
}

/// Up to band::far. The near distances must be valid in the halo.
void extend_distances(const MaterialTile& tile) {
  const int dimensions = tile.grid.dimensions;
  double* level_set = tile.view[tile.layout.level_set];
  const std::vector<double> near(level_set, level_set + tile.view.plane());
  amr::for_each_cell(tile.get_cells(reach), [&](const amr::Index& source) {
    // Every path from further out crosses this shell.
    const double distance = near[tile.view.offset(source)];
    if (std::abs(distance) < reach - 1 || std::abs(distance) > reach) return;
    amr::for_each_cell(amr::intersection(amr::single_cell(source).grown(reach, dimensions), tile.interior),
                       [&](const amr::Index& cell) {
                         const std::ptrdiff_t at = tile.view.offset(cell);
                         if (std::abs(near[at]) > reach && near[at] * distance > 0)
                           lower_distance(level_set[at],
                                          std::abs(distance) + length(get_separation(source, cell)));
                       });
  });
}

void convert_shares_to_fractions(std::span<const MaterialTile> tiles) {
  for (std::ptrdiff_t at = 0, end = tiles.front().view.plane(); at < end; ++at) {
    double open = 1;
    for (const MaterialTile& tile : tiles)
      open -= tile.material.is_fluid() ? 0 : tile.view[tile.layout.fraction][at];
    for (const MaterialTile& tile : tiles) {
      if (tile.material.is_fluid()) tile.view[tile.layout.fraction][at] *= std::max(open, 0.0);
    }
  }
}

/// Where three materials meet, none may fill half of a cell. It then shows the one that fills most.
void assign_junction_cells(std::span<const MaterialTile> tiles) {
  for (std::ptrdiff_t at = 0, end = tiles.front().view.plane(); at < end && tiles.size() > 1; ++at) {
    const auto get_fraction = [&](const MaterialTile& tile) { return tile.view[tile.layout.fraction][at]; };
    double vacuum_fraction = 1;
    for (const MaterialTile& tile : tiles) vacuum_fraction -= get_fraction(tile);
    const MaterialTile& largest = *std::ranges::max_element(tiles, {}, get_fraction);
    if (get_fraction(largest) > vacuum_fraction) largest.view[largest.layout.level_set][at] = -band::far;
  }
}

}  // namespace

void rebuild_level_sets(const Problem& problem, amr::Hierarchy& hierarchy) {
  const amr::Level& level = hierarchy.level(problem.grid.levels() - 1);
  const std::vector<FieldLayout> layouts = list_field_layouts(problem);
  const auto exchange = [&](int FieldLayout::* variable) {
    std::vector<std::vector<amr::FieldGroup>> groups;
    groups.reserve(layouts.size());
    for (const FieldLayout& layout : layouts)
      groups.push_back({{.first = layout.*variable, .count = 1, .halo = interface_halo}});
    amr::GroupExchange(hierarchy.communicator(), level, groups, [](int, int, int, int) { return 1.0; }).run();
  };
  const auto for_each_tile = [&](const std::function<void(std::span<MaterialTile>)>& visit) {
    hierarchy.communicator().team().for_each(level.local_tiles().size(), [&](int index, int /*thread*/) {
      const int tile = level.local_tiles()[index];
      std::vector<MaterialTile> tiles;
      for (int material = 0; material < level.fields(); ++material) {
        if (!level.holds(material, tile)) continue;
        tiles.push_back({material, problem.materials[material], layouts[material], level.geometry(),
                         level.view(material, tile), level.box(tile)});
      }
      link_materials(tiles);
      if (!tiles.empty()) visit(tiles);
    });
  };
  for_each_tile(convert_shares_to_fractions);
  exchange(&FieldLayout::fraction);
  for_each_tile([](std::span<const MaterialTile> tiles) {
    for (const MaterialTile& tile : tiles) write_level_set_signs(tile, tile.view[tile.layout.fraction]);
    assign_junction_cells(tiles);
    std::ranges::for_each(tiles, compute_near_distances);
  });
  exchange(&FieldLayout::level_set);
  for_each_tile([](std::span<const MaterialTile> tiles) { std::ranges::for_each(tiles, extend_distances); });
}

}  // namespace ghostwave::coupling::cut_cell
