#include <cmath>
#include <random>
#include <ranges>

#include "coupling/cut_cell/tile_layout.hpp"
#include "coupling/problem/extent.hpp"
#include "coupling/scheme/regridder.hpp"
#include "orchestrator/setup/setup.hpp"

namespace ghostwave {
namespace {

// Both are measured: `peak_rank_bytes` of a 1D gas on 1 and on 7813 tiles, less the bytes of its cells.
constexpr double process_bytes = 43e6;  ///< The program, its libraries and MPI.
constexpr double storage_overhead_bytes =
    3700;  ///< Tpetra's objects and the halo plan of one tile's storage.

/// `output.extremes` stores peak, impulse, arrival time and three working values. See sampling/extremes.hpp.
constexpr int extremes_variable_count = 6;

/// A fixed random choice of cells, each of which stands for `share` of them.
struct Survey {
  static constexpr std::size_t most = 4096;
  std::vector<amr::Index> cells{};
  double share = 1;
};

Survey survey_of(const amr::Box& box) {
  Survey survey;
  const double count = 1.0 * box.size(0) * box.size(1) * box.size(2);
  if (count <= Survey::most) {
    amr::for_each_cell(box, [&](const amr::Index& cell) { survey.cells.push_back(cell); });
    return survey;
  }
  std::minstd_rand random(1);
  survey = {std::vector(Survey::most, box.lower), count / Survey::most};
  for (amr::Index& cell : survey.cells) {
    for (int axis = 0; axis < 3; ++axis) cell[axis] += static_cast<int>(random() % box.size(axis));
  }
  return survey;
}

bool is_in_fixed_box(const amr::GridPlan& plan, int level, const amr::Box& cells) {
  const amr::Geometry grid = plan.geometry(level);
  return std::ranges::any_of(plan.fixed_boxes, [&](const amr::GridPlan::FixedBox& fixed) {
    const amr::Box box =
        amr::hull(amr::single_cell(grid.cell_at(fixed.lower)), amr::single_cell(grid.cell_at(fixed.upper)));
    return fixed.level >= level && !amr::intersection(box, cells).empty();
  });
}

bool needs_refinement(const coupling::Problem& problem, int level, const amr::Geometry& grid,
                      const amr::Box& cells) {
  const int margin = coupling::interface_margin(problem, level);
  if (problem.has_fluids() || problem.method == coupling::Method::level_set) {
    if (coupling::may_be_cut(problem, grid, cells, margin)) return true;
  }
  return problem.method == coupling::Method::cut_cell &&
         std::ranges::any_of(
             std::views::iota(0, static_cast<int>(problem.materials.size())), [&](int material) {
               return !problem.materials[material].is_fluid() &&
                      coupling::may_reach(problem, material, grid, cells, coupling::cut_cell::storage_margin);
             });
}

/// The variables that a material stores in each cell of a level.
int count_variables(const coupling::Problem& problem, const coupling::Material& material, int level) {
  if (problem.method == coupling::Method::cut_cell && problem.has_interfaces)
    return level + 1 == problem.grid.levels() || material.is_fluid()
               ? coupling::cut_cell::FieldLayout(material, problem.grid.base).count
               : 0;
  return material.variables() + coupling::memory_planes(material.patches) +
         (problem.has_interfaces ? int{coupling::plane::fill} : 0);
}

/// The tiles that a level starts with, among the children of those below. A choice from all its slots would
/// miss the thin band about a surface.
Survey refined(const coupling::Problem& problem, int level, Survey parents) {
  const amr::GridPlan& plan = problem.grid;
  const amr::Box family = amr::single_cell({}).refined(plan.ratios[level - 1], plan.base.dimensions);
  if (const std::size_t most = 4 * Survey::most / family.cells(); parents.cells.size() > most) {
    std::ranges::shuffle(parents.cells, std::minstd_rand(1));
    parents.share *= static_cast<double>(parents.cells.size()) / static_cast<double>(most);
    parents.cells.resize(most);
  }
  const amr::Lattice lattice = amr::lattice_of(plan, level);
  Survey children{.share = parents.share};
  for (const amr::Index& parent : parents.cells) {
    const amr::Box slots = amr::single_cell(parent).refined(plan.ratios[level - 1], plan.base.dimensions);
    amr::for_each_cell(amr::intersection(slots, lattice.slots()), [&](const amr::Index& slot) {
      const amr::Box cells = lattice.box(slot);
      if (needs_refinement(problem, level, lattice.geometry, cells) || is_in_fixed_box(plan, level, cells))
        children.cells.push_back(slot);
    });
  }
  return children;
}

/// The fastest signal in the initial state, over the size of a base cell (1/s).
double initial_crossing_rate(const coupling::Problem& problem) {
  namespace field = coupling::field;
  const amr::Geometry& grid = problem.grid.base;
  double rate = 0;
  const auto probe = [&](const amr::Point& point) {
    const coupling::Region* region = problem.region_at(point);
    if (region == nullptr || region->material == coupling::vacuum) return;
    const coupling::Material& material = problem.materials[region->material];
    const field::Values values = material.fields(material.stored(problem.primitive_at(*region, point)));
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      rate = std::max(rate, (std::abs(values[field::velocity_x + axis]) + values[field::sound_speed]) /
                                grid.spacing[axis]);
    }
  };
  for (const amr::Index& cell : survey_of(grid.domain()).cells) probe(grid.centre(cell));
  for (const coupling::Material& material : problem.materials) {
    if (material.found_at) probe(*material.found_at);
  }
  return rate;
}

}  // namespace

Estimate estimate(const Setup& setup) {
  const coupling::Problem& problem = setup.problem;
  const amr::GridPlan& plan = problem.grid;
  const bool is_cut_cell = problem.method == coupling::Method::cut_cell && problem.has_interfaces;
  const bool has_only_bodies = is_cut_cell && !problem.has_fluids();
  Estimate result;
  Survey tiles = survey_of(amr::lattice_of(plan, 0).slots());
  for (int level = 0; level < plan.levels(); ++level) {
    const amr::Lattice lattice = amr::lattice_of(plan, level);
    if (level > 0) tiles = refined(problem, level, tiles);
    const int margin =
        has_only_bodies ? coupling::cut_cell::storage_margin : coupling::storage_margin(problem, level);
    const double share = tiles.share;
    for (const amr::Index& slot : tiles.cells) {
      const amr::Box cells = lattice.box(slot);
      constexpr double bytes_to_list_a_tile = 100;
      result.tile_list_bytes += share * bytes_to_list_a_tile;
      result.grid_cell_count += share * static_cast<double>(cells.cells());
      const auto add_storage = [&](int variable_count) {
        const double cell_bytes = 1.0 * variable_count * sizeof(double);
        const auto padded_count = static_cast<double>(cells.grown(plan.halo, plan.base.dimensions).cells());
        result.state_bytes += share * cell_bytes * static_cast<double>(cells.cells());
        result.bytes += share * (cell_bytes * padded_count + storage_overhead_bytes);
      };
      if (setup.extremes) add_storage(extremes_variable_count);
      for (int material = 0; material < std::ssize(problem.materials); ++material) {
        const int variables = count_variables(problem, problem.materials[material], level);
        if (variables == 0 || !coupling::may_reach(problem, material, lattice.geometry, cells, margin))
          continue;
        result.cells += share * static_cast<double>(cells.cells());
        add_storage(variables);
      }
    }
  }
  if (is_cut_cell) result.bytes *= 2;  // Output remaps a copy.
  result.bytes += result.tile_list_bytes + process_bytes;
  const int steps_per_base_cell = has_only_bodies ? plan.scale(plan.levels() - 1) : 1;
  result.steps = std::ceil(setup.end_time * initial_crossing_rate(problem) * steps_per_base_cell / setup.cfl);
  if (setup.max_steps) result.steps = std::min(result.steps, static_cast<double>(*setup.max_steps));
  return result;
}

}  // namespace ghostwave
