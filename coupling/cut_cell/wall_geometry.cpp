#include "coupling/cut_cell/wall_geometry.hpp"

#include "coupling/cut_cell/neighbours.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// Two cells' planes cut their common face differently. The face takes the section that covers more of it.
class WallBuilder {
 public:
  WallBuilder(std::span<const MaterialTile> bodies, std::span<const TilePlanes> planes, amr::Columns fields)
      : bodies_(bodies), planes_(planes), tile_(bodies.front()), grid_(tile_.grid), fields_(fields) {}

  void build(std::vector<WallCell>& cells) {
    const double* open = fields_[wall::open_fraction];
    const amr::CellSet covered = select_below(tile_.view, open, 1);
    const amr::CellSet near = covered.grown() & select_above(tile_.view, open, 0);
    const std::vector<Neighbour> neighbours = list_neighbours(tile_.view, grid_.dimensions);
    indices_.assign(tile_.view.plane(), 0);
    (near & covered & select_cells(tile_, 2)).for_each([&](std::ptrdiff_t at) {
      fields_[wall::area_factor][at] =
          compute_area_factor(neighbours, [&](std::ptrdiff_t shift) { return open[at + shift]; });
      add_coverages(at);
    });
    (near & select_cells(tile_, 1)).for_each([&](std::ptrdiff_t at) { add_cell(at, cells); });
  }

 private:
  using Coverages = std::array<double, 6>;

  /// A parked cell has no nodes, so it is no obstacle.
  [[nodiscard]] double get_fraction(int body, std::ptrdiff_t at) const {
    const MaterialTile& tile = bodies_[body];
    return tile.view[tile.layout.sound_speed][at] > 0 ? tile.view[tile.layout.fraction][at] : 0;
  }

  [[nodiscard]] Moments get_section(int body, std::ptrdiff_t at, int column, const Face& face) const {
    const double fraction = get_fraction(body, at);
    return fraction > 0 ? integrate_section(grid_, column, face, planes_[body].get(at).plane, fraction)
                        : Moments{};
  }

  void add_coverages(std::ptrdiff_t at) {
    indices_[at] = static_cast<int>(coverages_.size());
    Coverages& coverages = coverages_.emplace_back();
    const int column = tile_.view.cell_at(at)[0];
    for (int body = 0; body < std::ssize(bodies_); ++body) {
      for (int face = 0; face < 2 * grid_.dimensions; ++face)
        coverages[face] += get_section(body, at, column, {face / 2, face % 2})[0];
    }
  }

  [[nodiscard]] double get_coverage(std::ptrdiff_t at, const Face& face) const {
    return fields_[wall::open_fraction][at] > 0 ? coverages_[indices_[at]][2 * face.axis + face.side]
                                                : HUGE_VAL;
  }

  /// ∫ ∇N dV over the material, as the Lagrangian step has it. Returns the part that is due to the hoop
  /// stress.
  double add_volume_terms(WallCell& cell) const {
    const double volume = get_fraction(cell.body, cell.offset) * grid_.weight(cell.index[0]);
    if (volume <= 0) return 0;
    const MeanGeometry mean =
        compute_mean_geometry(grid_, planes_[cell.body].get(cell.offset), cell.index[0]);
    double hoop_area = 0;
    for (int corner = 0; corner < 1 << grid_.dimensions; ++corner) {
      for (int axis = 0; axis < grid_.dimensions; ++axis) {
        cell.corner_areas[corner][axis] +=
            ((corner >> axis & 1) != 0 ? volume : -volume) / grid_.spacing[axis] *
            integrate_shape_function(grid_.dimensions, mean.moments, corner, axis);
      }
      if (!grid_.axisymmetric) continue;
      const double hoop = (grid_.spherical ? 2 : 1) * volume * mean.hoop[corner];
      cell.corner_areas[corner][0] += hoop;
      hoop_area += hoop;
    }
    return hoop_area;
  }

  /// Writes the aperture of a face, and takes the covered part out of the areas of `cells`.
  void add_face_terms(std::span<WallCell> cells, const Face& face) {
    const std::ptrdiff_t at = cells.front().offset;
    const int column = cells.front().index[0];
    const int sign = 2 * face.side - 1;
    std::ptrdiff_t other = at + sign * tile_.view.step(face.axis);
    Face other_face{face.axis, 1 - face.side};
    if (fields_[wall::cell_volume][other] == 0) std::tie(other, other_face) = std::pair(at, face);
    const double own_coverage = get_coverage(at, face);
    const double other_coverage = get_coverage(other, other_face);
    const double open = 1 - std::max(own_coverage, other_coverage);
    fields_[wall::aperture + face.axis][at + face.side * tile_.view.step(face.axis)] =
        open > fraction_rounding
            ? open * std::min(fields_[wall::area_factor][at], fields_[wall::area_factor][other])
            : 0;
    if (open == 1) return;
    const bool is_own = face.side == 0 ? own_coverage > other_coverage : own_coverage >= other_coverage;
    const double area = sign * get_face_area(grid_, column, face);
    for (WallCell& cell : cells) {
      const Moments section = get_section(cell.body, is_own ? at : other, column, is_own ? face : other_face);
      for (int corner = 0; corner < 1 << grid_.dimensions && section[0] > 0; ++corner) {
        if ((corner >> face.axis & 1) == face.side)
          cell.corner_areas[corner][face.axis] -=
              area * integrate_shape_function(grid_.dimensions, section, corner, face.axis);
      }
    }
  }

  void add_cell(std::ptrdiff_t at, std::vector<WallCell>& cells) {
    const amr::Index index = tile_.view.cell_at(at);
    const int corner_count = 1 << grid_.dimensions;
    own_.clear();
    double hoop_area = 0;
    for (int body = 0; body < std::ssize(bodies_); ++body)
      hoop_area += add_volume_terms(own_.emplace_back(WallCell{.body = body, .offset = at, .index = index}));
    for (int face = 0; face < 2 * grid_.dimensions; ++face) add_face_terms(own_, {face / 2, face % 2});
    const double factor = fields_[wall::area_factor][at];
    if (grid_.axisymmetric)
      fields_[wall::hoop_fraction][at] =
          factor * std::max(1 - hoop_area / get_hoop_area(grid_, index[0]), 0.0);

    // In a narrow gap the area factor shrinks the walls and the apertures unequally. The walls take up the
    // difference, so that a uniform pressure exerts no force on the fluid.
    Vector3 residual = -1.0 * compute_closing_area(tile_, fields_.from(wall::aperture), at, index[0],
                                                   fields_[wall::hoop_fraction][at]);
    double total = 0;
    for (WallCell& cell : own_) {
      for (int corner = 0; corner < corner_count; ++corner) {
        total += cell.corner_weights[corner] = length(cell.corner_areas[corner]);
        residual = residual - factor * cell.corner_areas[corner];
      }
    }
    for (WallCell& cell : own_) {
      double sum = 0;
      for (int corner = 0; corner < corner_count && total > 0; ++corner) {
        Vector3& area = cell.corner_areas[corner];
        area = factor * area + (cell.corner_weights[corner] / total) * residual;
        cell.area = cell.area + area;
        sum += cell.corner_weights[corner];
      }
      if (sum == 0) continue;
      for (double& weight : cell.corner_weights) weight *= length(cell.area) / sum;
      cell.normal = direction(cell.area);
      cells.push_back(cell);
    }
  }

  std::span<const MaterialTile> bodies_;
  std::span<const TilePlanes> planes_;
  const MaterialTile& tile_;
  const amr::Geometry& grid_;
  amr::Columns fields_;
  std::vector<int> indices_;
  std::vector<Coverages> coverages_{Coverages{}};
  std::vector<WallCell> own_;  ///< Each body's part of the cell that is being added.
};

}  // namespace

void WallGeometry::reset_fields(const MaterialTile& tile) {
  const amr::Columns fields = fields_.reshape(tile.view, wall::aperture + tile.grid.dimensions);
  std::fill(fields[0], fields[wall::aperture + tile.grid.dimensions], 1.0);
  std::fill(fields[wall::cell_volume], fields[wall::cell_volume + 1], 0.0);
  const amr::Box cells = clip_to_grid(tile.grid, tile.view.box);
  const std::vector<double> volumes = tabulate_cell_volumes(tile.grid, tile.view);
  amr::for_each_row(cells, [&](const amr::Index& first) {
    std::copy_n(&volumes[first[0] - tile.view.box.lower[0]], cells.size(0),
                fields[wall::cell_volume] + tile.view.offset(first));
  });
}

void WallGeometry::ensure_fields(const MaterialTile& tile) {
  if (fields_.get_columns().data == nullptr) reset_fields(tile);
}

void WallGeometry::build(std::span<const MaterialTile> bodies, std::span<const TilePlanes> planes,
                         const ConstrainedNodes& constrained) {
  const MaterialTile& any = bodies.front();
  reset_fields(any);
  const amr::Columns fields = fields_.get_columns();
  double* open = fields[wall::open_fraction];
  const std::ptrdiff_t size = any.view.plane();
  for (const MaterialTile& body : bodies)
    std::transform(open, open + size, body.view[body.layout.fraction], open, std::minus());
  std::transform(open, open + size, open, [](double value) { return value > fraction_rounding ? value : 0; });
  std::transform(open, open + size, fields[wall::hoop_fraction],
                 [](double value) { return value > 0 ? 1 : 0; });
  has_bodies_ = std::any_of(open, open + size, [](double value) { return value < 1; });
  for (int axis = 0; axis < any.grid.dimensions; ++axis) {
    const std::ptrdiff_t step = any.view.step(axis);
    for (std::ptrdiff_t at = step; at < size; ++at)
      fields[wall::aperture + axis][at] = std::min(open[at], open[at - step]) > 0 ? 1 : 0;
  }
  cells_.clear();
  if (has_bodies_) WallBuilder(bodies, planes, fields).build(cells_);
  list_nodes(bodies, constrained);
}

void WallGeometry::list_nodes(std::span<const MaterialTile> bodies, const ConstrainedNodes& constrained) {
  nodes_.clear();
  if (cells_.empty()) return;
  const MaterialTile& any = bodies.front();
  const amr::CellSet own_nodes(any.view, any.get_nodes(0));
  std::vector<int> indices(bodies.size() * any.view.plane(), -1);
  for (int index = 0; index < std::ssize(cells_); ++index) {
    const WallCell& cell = cells_[index];
    for (int corner = 0; corner < 1 << any.grid.dimensions; ++corner) {
      const std::ptrdiff_t offset = cell.offset + any.get_corner_shift(corner);
      if (!own_nodes.contains(offset)) continue;
      int& node_index = indices[cell.body * any.view.plane() + offset];
      if (node_index < 0) {
        const double* volume = bodies[cell.body].view[bodies[cell.body].layout.volume];
        const double* cell_volume = fields_.get_columns()[wall::cell_volume];
        bool is_in_body = false;
        bool is_on_face = false;
        for (int other = 0; other < 1 << any.grid.dimensions; ++other) {
          is_in_body = is_in_body || volume[offset - any.get_corner_shift(other)] > 0;
          is_on_face = is_on_face || cell_volume[offset - any.get_corner_shift(other)] == 0;
        }
        if (!is_in_body) continue;
        node_index = static_cast<int>(nodes_.size());
        nodes_.push_back({.body = cell.body, .offset = offset, .is_on_face = is_on_face});
      }
      WallNode& node = nodes_[node_index];
      node.corners[node.corner_count++] = {index, corner};
    }
  }
  for (const ConstrainedNodes::Node& node : constrained.nodes) {
    for (int side = node.first_side; side < node.first_side + node.side_count; ++side) {
      const int body = constrained.sides[side].body;
      const int index = body < 0 ? -1 : indices[body * any.view.plane() + node.offset];
      if (index >= 0) nodes_[index].side = side;
    }
  }
}

Vector3 compute_closing_area(const MaterialTile& tile, amr::ConstColumns apertures, std::ptrdiff_t offset,
                             int column, double hoop_fraction) {
  Vector3 area{hoop_fraction * get_hoop_area(tile.grid, column)};
  for (int axis = 0; axis < tile.grid.dimensions; ++axis) {
    area[axis] +=
        apertures[axis][offset] * get_face_area(tile.grid, column, {axis, 0}) -
        apertures[axis][offset + tile.view.step(axis)] * get_face_area(tile.grid, column, {axis, 1});
  }
  return area;
}

}  // namespace ghostwave::coupling::cut_cell
