#include "orchestrator/sampling/points.hpp"

#include "coupling/plane_cut.hpp"
#include "orchestrator/sampling/declared_fields.hpp"

namespace ghostwave {
namespace {

/// Calls `visit(point)` with a point in each cell of `grid` that a line crosses, in order.
template <class Visit>
void for_each_crossed_cell(const amr::Geometry& grid, const amr::Point& from, const amr::Point& to,
                           Visit visit) {
  amr::Index cell = grid.cell_at(from);
  const amr::Index last_cell = grid.cell_at(to);
  double max_cell_count = 1;
  for (int axis = 0; axis < grid.dimensions; ++axis)
    max_cell_count = std::max<double>(max_cell_count, std::abs(last_cell[axis] - cell[axis]));

  // `entry` and `exit` are parameters along the line, which runs from 0 to 1.
  for (double entry = 0; entry < 1;) {
    double exit = 1;
    int exit_axis = -1;
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      if (cell[axis] == last_cell[axis]) continue;
      const int face = cell[axis] + (last_cell[axis] > cell[axis] ? 1 : 0);
      const double crossing =
          (grid.lower[axis] + face * grid.spacing[axis] - from[axis]) / (to[axis] - from[axis]);
      if (crossing < exit) std::tie(exit, exit_axis) = std::pair(crossing, axis);
    }
    if (exit_axis >= 0) cell[exit_axis] += last_cell[exit_axis] > cell[exit_axis] ? 1 : -1;
    constexpr double min_chord = 1e-6;  // In cells. A shorter chord only grazes a corner.
    if ((exit - entry) * max_cell_count >= min_chord) {
      amr::Point point{};
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = from[axis] + 0.5 * (entry + exit) * (to[axis] - from[axis]);
      visit(point);
    }
    entry = exit;
  }
}

}  // namespace

Place locate(const amr::Hierarchy& hierarchy, const amr::Point& point) {
  const amr::GridPlan& plan = hierarchy.plan();
  const amr::Box finest = amr::single_cell(plan.finest().cell_at(point));
  for (int index = hierarchy.depth() - 1;; --index) {
    const amr::Level& level = hierarchy.level(index);
    const amr::Index cell =
        finest.coarsened(plan.scale(plan.levels() - 1) / plan.scale(index), plan.base.dimensions).lower;
    const int tile = level.find(level.lattice().slot_of(cell));
    if (tile >= 0) return {index, tile, cell};
  }
}

int material_at(const coupling::Problem& problem, const amr::Hierarchy& hierarchy, const Place& place) {
  const amr::Level& level = hierarchy.level(place.level);
  for (int material = 0; material < level.fields(); ++material) {
    const coupling::Body body = coupling::body_on(problem, level, material, place.tile);
    if (body.view && coupling::is_real(body, body.view.offset(place.cell))) return material;
  }
  return coupling::vacuum;
}

int find_material_at_point(const coupling::Scheme& scheme, const Place& place, const amr::Point& point) {
  using coupling::operator+;
  using coupling::operator*;
  const coupling::Problem& problem = scheme.problem();
  const amr::Level& level = scheme.hierarchy().level(place.level);
  const amr::Geometry& grid = level.geometry();
  if (!problem.has_interfaces || !problem.conserves()) return coupling::vacuum;
  int found = coupling::vacuum;
  double greatest_depth = 0;
  for (int material = 0; material < level.fields(); ++material) {
    const coupling::Body body = coupling::body_on(problem, level, material, place.tile);
    const double fill = body.view ? body.fills()[body.view.offset(place.cell)] : 0;
    if (fill <= 0 || fill >= 1) continue;
    amr::Point slope{};
    amr::for_each_cell(amr::single_cell({}).grown(1, grid.dimensions), [&](const amr::Index& step) {
      const amr::Index cell = amr::single_cell(place.cell).shifted(step).lower;
      slope = slope +
              body.fills()[body.view.offset(cell)] * amr::Point{1.0 * step[0], 1.0 * step[1], 1.0 * step[2]};
    });
    if (slope == amr::Point{}) continue;
    const amr::Point inward = coupling::unit(slope);
    const amr::Point displacement = scheme.get_displacement(material, place.tile, point);
    double depth = -coupling::level_for(fill, inward);
    for (int axis = 0; axis < grid.dimensions; ++axis)
      depth += inward[axis] * (point[axis] - displacement[axis] - grid.centre(axis, place.cell[axis])) /
               grid.spacing[axis];
    if (depth > greatest_depth) std::tie(found, greatest_depth) = std::pair(material, depth);
  }
  return found;
}

Sample vacuum_sample(double time, const amr::Point& position) {
  Sample sample{.time = time, .position = position};
  sample.values.fill(std::numeric_limits<double>::quiet_NaN());
  return sample;
}

void sample_line(const coupling::Scheme& scheme, const amr::Hierarchy& hierarchy, const amr::Point& from,
                 const amr::Point& to, const Extremes* extremes,
                 const std::function<void(std::span<const Sample>)>& consume) {
  constexpr std::size_t batch_size = 2048;
  struct Row {
    std::size_t index = 0;  ///< In the batch.
    Sample sample{};
  };
  std::vector<Row> rows;  // This rank's part of the batch.
  std::size_t row_count = 0;
  const auto flush_batch = [&] {
    std::vector<Sample> samples(std::exchange(row_count, 0));
    for (const Row& row : hierarchy.communicator().concatenate(rows)) samples[row.index] = row.sample;
    rows.clear();
    consume(samples);
  };
  std::optional<Place> last;
  for_each_crossed_cell(hierarchy.plan().finest(), from, to, [&](const amr::Point& point) {
    const Place place = locate(hierarchy, point);
    if (std::exchange(last, place) == place) return;
    if (row_count == batch_size) flush_batch();
    const std::size_t index = row_count++;
    const amr::Level& level = hierarchy.level(place.level);
    if (!level.is_local(place.tile)) return;
    Sample sample = vacuum_sample(scheme.clock().time, level.geometry().centre(place.cell));
    sample.material = material_at(scheme.problem(), hierarchy, place);
    if (sample.material != coupling::vacuum) {
      const coupling::Body body = coupling::body_on(scheme.problem(), level, sample.material, place.tile);
      body.participant().observe(body.view.run(place.cell, 1), {sample.values.data()});
      sample.declared = declared_at(scheme.problem(), body, place.cell);
    }
    if (extremes != nullptr) sample.extremes = extremes->at(place.level, place.tile, place.cell);
    rows.push_back({index, sample});
  });
  flush_batch();
}

}  // namespace ghostwave
