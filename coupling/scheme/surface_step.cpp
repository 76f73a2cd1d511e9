#include "coupling/scheme/surface_step.hpp"

#include "coupling/level_sets/contact.hpp"

namespace ghostwave::coupling {
namespace {

using V = simd::Vector;

/// Gives the real cells a bond, so that after the move a cell without one is known to have no state.
void mark_real_cells(const Body& body) {
  amr::for_each_lanes(body.view, body.interior, [&](const Lanes& lanes) {
    lanes.store(body.bonds(), simd::select(lanes.load(body.level_set()) <= V(0.0), V(bond::inside),
                                           lanes.load(body.bonds())));
  });
}

/// A cell that the step did not advance has no state to be real with.
void keep_vacant_cells_outside(const Body& body) {
  constexpr double just_outside = 0.01;
  const auto was_overrun = [&](const Lanes& lanes) {
    return lanes.load(body.level_set()) <= V(0.0) && lanes.load(body.bonds()) <= V(bond::none);
  };
  for_each_picked(body.view, body.interior, was_overrun,
                  [&](std::ptrdiff_t at) { body.level_set()[at] = just_outside; });
}

bool is_rigid(const Body& body) { return body.properties->traits.rigid; }

}  // namespace

SurfaceStep::SurfaceStep(const Problem& problem, const RigidMotions& motions, Phases& phases,
                         Interventions& interventions)
    : grid_(problem.grid.finest()), motions_(motions), phases_(phases), stars_(problem, interventions) {}

double SurfaceStep::fill_ghost_cells(std::span<const Body> bodies) {
  double rate = 0;
  phases_.time(Phase::coupling, [&] {
    rate = stars_.solve(bodies);
    for (int index = 0; index < std::ssize(bodies); ++index) {
      std::fill_n(bodies[index].bonds(), bodies[index].view.plane(), bond::none);
      ghosts_.fill(bodies[index], stars_.seeds(index));
    }
  });
  phases_.time(Phase::level_sets, [&] {
    for (const Body& body : bodies) {
      if (!is_rigid(body)) reinitialiser_.apply(body);
    }
  });
  return rate;
}

void SurfaceStep::move_level_sets(std::span<const Body> bodies, double dt) {
  phases_.time(Phase::level_sets, [&] {
    for (const Body& body : bodies) {
      mark_real_cells(body);
      if (is_rigid(body)) {
        motions_.place(body);
      } else {
        surface_motion_.list(body, grid_, dt, moved_);
        moved_.apply(body);
      }
    }
    reconcile(bodies);
    for (const Body& body : bodies) {
      if (!is_rigid(body)) keep_vacant_cells_outside(body);
      std::fill_n(body.bonds(), body.view.plane(), bond::none);
    }
  });
}

}  // namespace ghostwave::coupling
