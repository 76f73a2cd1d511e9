#include "orchestrator/accuracy/exact_solution.hpp"

#include <fmt/format.h>

#include <limits>
#include <stdexcept>

#include "orchestrator/sampling/points.hpp"

namespace ghostwave {
namespace {

struct UniformState {
  int material = coupling::vacuum;
  std::vector<double> primitive{};

  bool operator==(const UniformState&) const = default;
};

UniformState initial_state_at(const coupling::Problem& problem, double x) {
  const coupling::Region* region = problem.region_at({x, 0, 0});
  if (region == nullptr || region->material == coupling::vacuum) return {};
  return {region->material, problem.primitive_at(*region, {x, 0, 0})};
}

std::unique_ptr<coupling::ExactWaves> waves_into(const coupling::Problem& problem, const UniformState& state,
                                                 int direction) {
  if (state.material == coupling::vacuum) return nullptr;
  const coupling::Material& material = problem.materials[state.material];
  if (material.traits.rigid) throw std::domain_error(fmt::format("'{}' is rigid", material.name));
  auto waves = material.participant->exact_waves(state.primitive, direction);
  if (waves) return waves;
  throw std::domain_error(fmt::format(
      "the exact waves of '{}' are not known{}", material.name,
      material.traits.solid ? ": a solid must be elastic, or perfectly plastic, unsheared and within yield"
                            : ""));
}

coupling::ExactRiemann::Joint joint_between(const coupling::Problem& problem, int left, int right) {
  if (left == coupling::vacuum || right == coupling::vacuum) return {};
  const bool solids = problem.materials[left].traits.solid && problem.materials[right].traits.solid;
  if (left == right) return {.shear = solids, .tension = true};
  if (!solids) return {};
  const coupling::Contact contact = problem.contact(left, right);
  return {.shear = contact == coupling::Contact::weld, .tension = contact != coupling::Contact::separate};
}

}  // namespace

struct ExactSolution::Start {
  UniformState left;
  UniformState right;
  double origin = 0;
};

ExactSolution::Start ExactSolution::read_start(const Setup& setup) {
  const coupling::Problem& problem = setup.problem;
  const amr::Geometry grid = problem.grid.finest();
  if (grid.dimensions != 1 || grid.axisymmetric) throw std::domain_error("the case is not 1D and planar");

  Start start{initial_state_at(problem, grid.centre(0, 0)),
              initial_state_at(problem, grid.centre(0, grid.cells[0] - 1))};
  int first_right = 0;
  for (int i = 0; i < grid.cells[0]; ++i) {
    const UniformState state = initial_state_at(problem, grid.centre(0, i));
    if (first_right == i && state == start.left) {
      ++first_right;
    } else if (state != start.right || start.left == start.right) {
      throw std::domain_error(
          fmt::format("the case does not start from two uniform states: see x = {:g}", grid.centre(0, i)));
    }
  }
  if (start.left == start.right) throw std::domain_error("the case starts from one uniform state, not two");

  double below = grid.centre(0, first_right - 1);
  start.origin = grid.centre(0, first_right);
  for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
    const double middle = 0.5 * (below + start.origin);
    (initial_state_at(problem, middle) == start.left ? below : start.origin) = middle;
  }
  return start;
}

ExactSolution::ExactSolution(const Setup& setup) : ExactSolution(setup, read_start(setup)) {}

ExactSolution::ExactSolution(const Setup& setup, const Start& start)
    : origin_(start.origin),
      materials_{start.left.material, start.right.material},
      waves_(waves_into(setup.problem, start.left, -1), waves_into(setup.problem, start.right, 1),
             joint_between(setup.problem, start.left.material, start.right.material)),
      neglected_(find_neglected(setup)) {}

Sample ExactSolution::at(double x, double time) const {
  Sample sample = vacuum_sample(time, {x, 0, 0});
  if (const auto state = waves_.at(time > 0 ? (x - origin_) / time : std::copysign(HUGE_VAL, x - origin_))) {
    sample.material = materials_[state->side];
    sample.values = state->values;
  }
  return sample;
}

std::optional<std::string> ExactSolution::find_neglected(const Setup& setup) const {
  for (const int index : materials_) {
    if (index == coupling::vacuum) continue;
    const std::string& name = setup.problem.materials[index].name;
    for (const char* list : {"reaction", "failure"}) {
      if (setup.parameters.list("materials").list(name).has(list))
        return fmt::format("the {} of '{}'", list, name);
    }
  }
  if (setup.problem.friction(materials_[0], materials_[1]) > 0) return "the friction of the contact";
  const amr::Geometry& grid = setup.problem.grid.base;
  if (grid.has_gravity()) return "gravity";
  if (grid.periodic(0)) return "the periodic boundaries";
  for (const coupling::Material& material : setup.problem.materials) {
    for (const coupling::Patch& patch : material.patches) {
      if (patch.habits.drives || patch.is_wall) return "what " + patch.name + " does";
    }
  }
  for (const int end : {0, 1}) {
    if (grid.boundaries[0][end] != amr::Boundary::reflective) continue;
    const double wall = end == 0 ? grid.lower[0] : grid.upper(0);
    for (const double time : {0.0, setup.end_time}) {
      const Sample sample = at(wall, time);
      if (sample.material != coupling::vacuum && sample.values[coupling::field::velocity_x] != 0)
        return "the waves from a reflective boundary";
    }
  }
  return std::nullopt;
}

}  // namespace ghostwave
