#include "coupling/scheme/initial_state.hpp"

#include "coupling/body.hpp"
#include "coupling/problem/extent.hpp"
#include "coupling/vectors.hpp"

namespace ghostwave::coupling {

void paint(const Problem& problem, int material, const amr::Geometry& grid, const amr::View& view,
           const amr::Box& box) {
  // A region whose surface is far from the whole box is asked only once.
  const Ball ball(grid, box, band::far);
  std::vector<double> distances;
  std::vector<std::size_t> near;
  for (const Region& region : problem.regions) {
    const double distance = region.shape.distance(ball.centre);
    if (std::abs(distance) <= ball.radius) near.push_back(distances.size());
    distances.push_back(distance > 0 ? endless : -endless);
  }

  const int variables = problem.materials[material].variables();
  const bool square = has_square_cells(grid);
  amr::Table primitive(variables, static_cast<int>(box.cells()));
  std::vector<double> state(variables);
  std::vector<std::ptrdiff_t> cells;
  amr::for_each_cell(box, [&](const amr::Index& cell) {
    const amr::Point point = grid.centre(cell);
    for (const std::size_t region : near) distances[region] = problem.regions[region].shape.distance(point);
    auto top = std::ssize(distances) - 1;
    while (top >= 0 && distances[top] > problem.surface_tolerance()) --top;
    const bool real = top >= 0 && problem.regions[top].material == material;
    if (real) {
      if (const Region& region = problem.regions[top]; region.mean) {
        region.mean(point, grid.spacing, state);
      } else {
        region.state(point, state);
      }
      for (int q = 0; q < variables; ++q) primitive[q][cells.size()] = state[q];
      cells.push_back(view.offset(cell));
    }
    if (!problem.has_interfaces) return;
    double distance =
        std::abs(combined_distance(problem, material, [&](std::size_t region) { return distances[region]; }));
    const auto distance_at = [&](const amr::Point& place) {
      return distance_from_material(problem, material, place);
    };
    distance /= square || distance == endless ? grid.spacing[0] : cell_along_normal(distance_at, grid, point);
    view(cell, variables + plane::level_set) = (real ? -1 : 1) * std::clamp(distance, band::least, band::far);
  });

  const int count = static_cast<int>(cells.size());
  amr::Table stored(variables, count);
  problem.materials[material].participant->to_stored({primitive[0], primitive.count(), count},
                                                     stored.columns());
  for (int q = 0; q < variables; ++q) {
    for (int i = 0; i < count; ++i) view[q][cells[i]] = stored[q][i];
  }
}

}  // namespace ghostwave::coupling
