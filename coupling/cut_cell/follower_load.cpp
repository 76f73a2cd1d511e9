#include "coupling/cut_cell/follower_load.hpp"

#include <bit>

#include "coupling/cut_cell/element.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// Numbers the 3^D nodes about a node, given its corner of a cell and the other's.
int get_pair_slot(int corner, int other) {
  int slot = 0;
  for (int axis = 2; axis >= 0; --axis) slot = 3 * slot + 1 + (other >> axis & 1) - (corner >> axis & 1);
  return slot;
}

}  // namespace

template <int D>
void FollowerLoad::add_pairs(const MaterialTile& body, const WallNode& node) {
  const ElementGrid grid(body);
  std::array<Pair, 27> pairs{};
  for (int corner = 0; corner < 1 << D; ++corner) {
    const std::ptrdiff_t cell = node.offset - grid.corner_shifts[corner];
    const double volume = grid.fields[body.layout.volume][cell];
    if (volume <= 0) continue;
    const Element<D, false, double> element(grid, cell);
    const auto get_gradient = [&](int which) {
      Vector3 gradient{};
      for (int axis = 0; axis < D; ++axis) gradient[axis] = element.get_shape_gradient(grid, which, axis);
      return gradient;
    };
    for (int other = 0; other < 1 << D; ++other) {
      Pair& pair = pairs[get_pair_slot(corner, other)];
      pair.shift = grid.corner_shifts[other] - grid.corner_shifts[corner];
      pair.coefficient = pair.coefficient + volume * cross(get_gradient(corner), get_gradient(other));
    }
  }
  for (int entry = 0; entry < node.corner_count; ++entry) {
    for (int other = 0; other < 1 << D; ++other)
      pairs[get_pair_slot(node.corners[entry].corner, other)].shared_cells |= 1U << entry;
  }
  for (const Pair& pair : pairs) {
    if (pair.shift != 0 && pair.shared_cells != 0 && pair.coefficient != Vector3{}) pairs_.push_back(pair);
  }
}

void FollowerLoad::build(std::span<const MaterialTile> bodies, const WallGeometry& geometry) {
  pairs_.clear();
  ends_.assign(1, 0);
  for (const WallNode& node : geometry.get_nodes()) {
    const MaterialTile& body = bodies[node.body];
    if (body.layout.has_nodal_velocity())
      body.grid.dimensions == 2 ? add_pairs<2>(body, node) : add_pairs<3>(body, node);
    ends_.push_back(pairs_.size());
  }
}

void FollowerLoad::set_pressures(const WallGeometry& geometry, std::span<const double> pressures) {
  for (std::size_t index = 0; index < geometry.get_nodes().size(); ++index) {
    const WallNode& node = geometry.get_nodes()[index];
    for (std::size_t entry = ends_[index]; entry < ends_[index + 1]; ++entry) {
      Pair& pair = pairs_[entry];
      double sum = 0;
      for (unsigned rest = pair.shared_cells; rest != 0; rest &= rest - 1)
        sum += pressures[node.corners[std::countr_zero(rest)].cell];
      pair.pressure = sum / std::popcount(pair.shared_cells);
    }
  }
}

FollowerLoad::Load FollowerLoad::compute(const MaterialTile& body, const WallNode& node, int index,
                                         double dt) const {
  if (ends_[index] == ends_[index + 1]) return {};
  const amr::Columns fields = body.view.columns();
  const int dimensions = body.grid.dimensions;
  const auto get_velocity = [&](std::ptrdiff_t at) {
    return load_vector(fields.from(body.layout.nodal_velocity), at, dimensions);
  };
  const auto get_displacement = [&](std::ptrdiff_t at) {
    return load_vector(fields.from(body.layout.displacement), at, dimensions) + (0.5 * dt) * get_velocity(at);
  };
  const Vector3 own_displacement = get_displacement(node.offset);
  const Vector3 own_velocity = get_velocity(node.offset);
  Load load;
  for (std::size_t entry = ends_[index]; entry < ends_[index + 1]; ++entry) {
    const Pair& pair = pairs_[entry];
    const Vector3 coefficient = pair.pressure * pair.coefficient;
    const Vector3 force = cross(coefficient, own_displacement + get_displacement(node.offset + pair.shift));
    load.force = load.force + force;
    load.power += 0.5 * dot(force, own_velocity + get_velocity(node.offset + pair.shift));
    if (node.is_on_face)
      load.exterior_force = load.exterior_force + cross(2.0 * own_displacement, coefficient);
  }
  return load;
}

}  // namespace ghostwave::coupling::cut_cell
