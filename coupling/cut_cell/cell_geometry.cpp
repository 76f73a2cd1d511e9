#include "coupling/cut_cell/cell_geometry.hpp"

#include "coupling/body.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// Within a body a cell's stress relaxes at up to 2c/Δx, which allows a Courant number of 1. In a sheet, a
/// tip or a fragment that the grid does not resolve, nodes that few cells share let it relax along every axis
/// at once, up to 2D times as fast. Such a cell takes only this share of each strain increment, so that it
/// need not shorten the step. Its equilibrium is unchanged.
double compute_stiffness_factor(const MaterialTile& tile, const ActiveRuns& runs, std::ptrdiff_t cell, int i,
                                const Moments& moments) {
  // The rate grows with the cell's share of its nodes. Relative to that within a body, the share is 1.5 at a
  // flat surface and 2 in a sheet. Random bodies were stable up to this.
  constexpr double stable_share = 1.6;
  const int dimensions = tile.grid.dimensions;
  const int corner_count = 1 << dimensions;
  const double* fraction = tile.view[tile.layout.fraction] + cell;
  const double* cell_volume = &runs.cell_volumes[i - tile.view.box.lower[0]];
  const RadialWeight radial = RadialWeight::of_cell(tile.grid, i);
  std::array<std::ptrdiff_t, 8> shifts{};
  for (int corner = 0; corner < corner_count; ++corner) shifts[corner] = tile.get_corner_shift(corner);
  double share = 0;
  for (int corner = 0; corner < corner_count; ++corner) {
    double total = 0;
    for (int other = 0; other < corner_count; ++other)
      total += fraction[shifts[corner] - shifts[other]] * cell_volume[(corner & 1) - (other & 1)];
    // The hoop strain adds to the radial one at an outer node, and takes from it at an inner one.
    const double radial_strain = std::max(1 + ((corner & 1) - 0.5) * radial.exponent * radial.curvature, 0.0);
    double weight = 0;
    for (int axis = 0; axis < dimensions; ++axis)
      weight += (axis == 0 ? radial_strain * radial_strain : 1) *
                integrate_shape_function(dimensions, moments, corner, axis);
    share += weight / (2 * dimensions) * corner_count * *fraction * *cell_volume / total;
  }
  return std::min(stable_share / share, 1.0);
}

/// True if a cell and its neighbours across faces are full.
bool is_interior(const MaterialTile& tile, const double* fraction) {
  bool is_full = *fraction == 1;
  for (int axis = 0; axis < tile.grid.dimensions; ++axis)
    is_full = is_full && fraction[-tile.view.step(axis)] + fraction[tile.view.step(axis)] == 2;
  return is_full;
}

}  // namespace

MeanGeometry compute_mean_geometry(const amr::Geometry& grid, const TilePlanes::Cell& cell, int i) {
  const Plane& plane = cell.plane;
  const RadialWeight weight = RadialWeight::of_cell(grid, i);
  MeanGeometry mean{.moments = grid.axisymmetric ? integrate_moments(grid.dimensions, plane, weight)
                                                 : cell.even_moments};
  const double volume = mean.moments[0];
  // A piece that is thinner than the rounding error of its offset has no shape.
  if (!(volume > 0)) return compute_mean_geometry(grid, {}, i);
  for (double& moment : mean.moments) moment /= volume;
  if (!grid.axisymmetric) return mean;
  // N / r weighted by rⁿ is N weighted by rⁿ⁻¹.
  const RadialWeight lower_weight{.curvature = grid.spherical ? weight.curvature : 0,
                                  .exponent = weight.exponent - 1};
  const Moments moments = integrate_moments(grid.dimensions, plane, lower_weight);
  for (int corner = 0; corner < 1 << grid.dimensions; ++corner)
    mean.hoop[corner] =
        integrate_shape_function(grid.dimensions, moments, corner) * weight(0) / (volume * grid.centre(0, i));
  return mean;
}

void write_level_set_signs(const MaterialTile& tile, const double* fraction) {
  // A cell that two materials share equally belongs to both, so that no output shows a gap between them.
  constexpr double half = 0.5 - 1e-9;
  double* level_set = tile.view[tile.layout.level_set];
  for (std::ptrdiff_t at = 0, end = tile.view.plane(); at < end; ++at)
    level_set[at] = fraction[at] >= half ? -band::far : band::far;
}

void TilePlanes::reconstruct(const MaterialTile& tile, int layer_count) {
  const double* fraction = tile.view[tile.layout.fraction];
  indices_.assign(tile.view.plane(), 0);
  cells_.assign(1, {});
  const amr::Box cells = clip_to_grid(tile.grid, tile.get_cells(layer_count));
  amr::for_each_row(cells, [&](const amr::Index& first) {
    std::ptrdiff_t at = tile.view.offset(first);
    for (int i = first[0]; i < cells.upper[0]; ++i, ++at) {
      if (fraction[at] <= 0 || fraction[at] >= 1) continue;
      const Reconstruction fit = reconstruct_plane(tile, {i, first[1], first[2]});
      indices_[at] = static_cast<int>(cells_.size());
      cells_.push_back({fit, integrate_material(tile.grid.dimensions, fit.plane, fraction[at], {})});
    }
  });
}

double integrate_shape_function(int dimensions, const Moments& moments, int corner, int omitted_axis) {
  // N is the product of ½ ± ξ over the axes. Each axis folds the moments in two.
  Moments terms = moments;
  for (int axis = dimensions - 1; axis >= 0; --axis) {
    const double sign = (corner >> axis & 1) != 0 ? 1 : -1;
    for (int q = 0; q < 1 << axis && axis != omitted_axis; ++q)
      terms[q] = 0.5 * terms[q] + sign * terms[q | 1 << axis];
  }
  return terms[0];
}

Moments integrate_material(int dimensions, const Plane& plane, double fraction, const RadialWeight& weight,
                           const Slab& slab) {
  if (fraction <= 0) return {};
  Moments moments = integrate_moments(dimensions, plane, weight, slab);
  if (plane.normal == Vector3{}) {
    for (double& moment : moments) moment *= fraction;
  }
  return moments;
}

void build_cell_geometry(const MaterialTile& tile, const TilePlanes& planes, ActiveRuns& runs) {
  const amr::Geometry& grid = tile.grid;
  const FieldLayout& layout = tile.layout;
  const amr::Columns fields = tile.view.columns();
  const double* fraction = fields[layout.fraction];
  const double* sound_speed = fields[layout.sound_speed];
  double* volume = fields[layout.volume];
  write_level_set_signs(tile, fraction);
  runs = {};
  runs.cell_volumes = tabulate_cell_volumes(grid, tile.view);

  const amr::Box cells = clip_to_grid(grid, tile.get_cells(1));
  std::vector<MeanGeometry> full_cells;
  for (int i = cells.lower[0]; i < cells.upper[0]; ++i)
    full_cells.push_back(grid.axisymmetric ? compute_mean_geometry(grid, {}, i) : MeanGeometry{});
  amr::for_each_row(cells, [&](const amr::Index& first) {
    std::ptrdiff_t at = tile.view.offset(first);
    for (int i = first[0]; i < cells.upper[0]; ++i, ++at) {
      volume[at] = sound_speed[at] > 0 ? fraction[at] * runs.cell_volumes[i - tile.view.box.lower[0]] : 0;
      if (volume[at] <= 0 || tile.is_rigid()) continue;
      const MeanGeometry mean =
          fraction[at] < 1 ? compute_mean_geometry(grid, planes.get(at), i) : full_cells[i - first[0]];
      fields[layout.stiffness_factor][at] =
          is_interior(tile, fraction + at) ? 1 : compute_stiffness_factor(tile, runs, at, i, mean.moments);
      for (int q = layout.moments; q < layout.hoop; ++q) fields[q][at] = mean.moments[1 + q - layout.moments];
      for (int q = layout.hoop; q < layout.count; ++q) fields[q][at] = mean.hoop[q - layout.hoop];
    }
  });
  if (tile.is_rigid()) return;

  const auto holds_material = [&](std::ptrdiff_t at) { return volume[at] > 0; };
  amr::list_runs(tile.view, cells, runs.force_cells, holds_material);
  amr::list_runs(tile.view, tile.interior, runs.cells, [&](std::ptrdiff_t at) {
    runs.cell_count += holds_material(at) ? 1 : 0;
    return holds_material(at);
  });
  if (runs.force_cells.empty()) return;
  std::vector<std::ptrdiff_t> shifts;
  shifts.reserve(1U << grid.dimensions);
  for (int corner = 0; corner < 1 << grid.dimensions; ++corner)
    shifts.push_back(tile.get_corner_shift(corner));
  amr::list_runs(tile.view, tile.get_nodes(0), runs.nodes, [&](std::ptrdiff_t at) {
    return std::ranges::any_of(shifts, [&](std::ptrdiff_t shift) { return holds_material(at - shift); });
  });
}

}  // namespace ghostwave::coupling::cut_cell
