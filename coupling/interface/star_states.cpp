#include "coupling/interface/star_states.hpp"

#include "coupling/level_sets/level_set.hpp"

namespace ghostwave::coupling {
namespace {

/// A cell where three materials meet may be outside them all, by less than this.
constexpr double deepest_junction = 0.5;

}  // namespace

StarStates::StarStates(const Problem& problem, Interventions& interventions)
    : problem_(problem),
      interventions_(interventions),
      grid_(problem.grid.finest()),
      riemann_(problem.iterative) {
  for (const Material& material : problem.materials) spent_densities_.push_back(material.spent_density());
}

double StarStates::solve(std::span<const Body> bodies) {
  const int count = static_cast<int>(bodies.size());
  if (std::ssize(parts_) < count) parts_.resize(count);
  for (int index = 0; index < count; ++index) {
    Part& part = parts_[index];
    part.seeds.cells.clear();
    if (std::ssize(part.groups) <= count) part.groups.resize(count + 1);
  }
  for (int index = 0; index < count; ++index) {
    const Body& body = bodies[index];
    const Neighbourhood around(body);
    const CellSet real = body.real_cells();
    const CellSet interior = body.cells();
    ((real.grown() - real) & body.cells(1)).for_each([&](std::ptrdiff_t at) {
      classify(bodies, index, around,
               parts_[index].seeds.cells.emplace_back(Seed{at, interior.contains(at)}));
    });
  }
  crossing_rate_ = 0;
  for (int index = 0; index < count; ++index) {
    Seeds& seeds = parts_[index].seeds;
    seeds.stars.reshape(bodies[index].variables(), static_cast<int>(seeds.cells.size()));
    for (int beyond = 0; beyond <= count; ++beyond) solve_group(bodies, index, beyond);
  }
  return crossing_rate_;
}

void StarStates::classify(std::span<const Body> bodies, int index, const Neighbourhood& around, Seed& seed) {
  constexpr double farthest_surface = 1.8;  // Just over a cell's diagonal.
  const Body& body = bodies[index];
  Part& part = parts_[index];
  const double own_distance = body.level_set()[seed.at];
  const Vector3 own_slope = gradient(body, seed.at);
  const Vector3 own_normal = LevelSet::along(own_slope);
  seed.surface = foot(own_distance, own_slope);
  if (length(seed.surface) > farthest_surface) seed.surface = farthest_surface * unit(seed.surface);

  candidates_.clear();
  for (int other = 0; other < std::ssize(bodies); ++other) {
    const double distance = bodies[other].level_set()[seed.at];
    if (body.properties->traits.rigid && bodies[other].properties->traits.rigid) continue;
    if (other != index && distance < farthest_surface) candidates_.emplace_back(distance, other);
  }
  std::ranges::sort(candidates_);

  Group* group = &part.groups[bodies.size()];
  Vector3 normal = own_normal;
  const auto touches = [&](double distance, int beyond, bool gapless) {
    const Body& other = bodies[beyond];
    const Vector3 other_normal = outward(other, seed.at);
    // Near a corner the two distances are to different points, and their sum overstates the gap.
    const double misalignment = std::min(1 + dot(own_normal, other_normal), 1.0);
    if (!gapless && own_distance + distance > band::touching + (distance <= 0 ? misalignment : 0))
      return false;
    const Vector3 shared = misalignment < 1 ? unit(own_normal - other_normal) : own_normal;
    if (!part.groups[beyond].other.add(other, around, seed.at, seed.surface, shared)) return false;
    group = &part.groups[beyond];
    normal = shared;
    return true;
  };
  const bool touched = std::ranges::any_of(
      candidates_, [&](const auto& candidate) { return touches(candidate.first, candidate.second, false); });
  // Where three materials meet, no two level sets are opposite, so their sums tell of no gap. A fluid among
  // them would fill one.
  const auto is_fluid = [&](const auto& entry) { return bodies[entry.second].nature().flows; };
  if (!touched && candidates_.size() > 1 && candidates_.front().first < deepest_junction &&
      (body.nature().flows || std::ranges::any_of(candidates_, is_fluid))) {
    for (const auto& [distance, beyond] : candidates_) {
      if (touches(distance, beyond, true)) break;
    }
  }
  group->own.add(body, around, seed.at, seed.surface, -1 * normal);
  const bool unturned = dot(normal, normal) == 0;
  if (unturned) group->unturned.push_back(static_cast<int>(group->seeds.size()));
  group->seeds.push_back(static_cast<int>(part.seeds.cells.size()) - 1);
  group->normals.push_back(unturned ? Vector3{1, 0, 0} : in_space(normal, grid_));
}

void StarStates::solve_group(std::span<const Body> bodies, int index, int beyond) {
  const Body& body = bodies[index];
  Part& part = parts_[index];
  Group& group = part.groups[beyond];
  if (group.seeds.empty()) return;

  const amr::ConstColumns probed = group.own.read(body);
  if (beyond == std::ssize(bodies)) {
    riemann_.solve({body.properties, probed}, {}, group.normals, Contact::separate);
    keep_stars(body, part, group, probed, bond::free);
  } else {
    const Body& other = bodies[beyond];
    riemann_.solve({body.properties, probed}, {other.properties, group.other.read(other)}, group.normals,
                   problem_.contact(body.material, other.material));
    keep_stars(body, part, group, probed, bond::with(other.material));
  }
  group.seeds.clear();
  group.normals.clear();
  group.unturned.clear();
  group.own.clear();
  group.other.clear();
}

void StarStates::keep_stars(const Body& body, Part& part, const Group& group, amr::ConstColumns probed,
                            double contact_bond) {
  const amr::ConstColumns stars = riemann_.stars();
  const amr::ConstColumns sides = riemann_.sides();
  const amr::Columns stored = stored_.reshape(body.variables(), stars.count);
  body.participant().to_stored(stars, stored);
  physical_.resize(stars.count);
  body.participant().check(stored, physical_.data());

  for (int point = 0; point < stars.count; ++point) {
    Seed& seed = part.seeds.cells[group.seeds[point]];
    const bool solved = physical_[point] != 0 && !std::ranges::binary_search(group.unturned, point);
    const amr::ConstColumns source = solved ? stars : probed;
    for (int q = 0; q < body.variables(); ++q) part.seeds.stars[q][group.seeds[point]] = source[q][point];

    const double sound_speed = sides[side::sound_speed][point];
    const bool spent = impedance_trace(sides, point) < spent_densities_[body.material] * sound_speed;
    seed.bond = riemann_.bonded(point) ? contact_bond : spent ? bond::spent : bond::free;
    if (!seed.in_interior) continue;
    for (int axis = 0; axis < body.dimensions && solved; ++axis)
      crossing_rate_ =
          std::max(crossing_rate_, (std::abs(stars[axis][point]) + sound_speed) / grid_.spacing[axis]);
    if (physical_[point] == 0) ++interventions_[Interventions::unphysical_star];
    if (!riemann_.converged(point)) ++interventions_[Interventions::unconverged_riemann];
    for (int kind = 0; kind < amr::most_interventions; ++kind) {
      if (sides[side::intervened + kind][point] != 0) ++interventions_.of(body.material, kind);
    }
  }
}

}  // namespace ghostwave::coupling
