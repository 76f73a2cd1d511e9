// Internal.
#pragma once

#include "coupling/interface/ghost_cells.hpp"
#include "coupling/level_sets/reinitialiser.hpp"
#include "coupling/level_sets/surface_motion.hpp"
#include "coupling/rigid/motions.hpp"
#include "coupling/scheme/phases.hpp"

namespace ghostwave::coupling {

/// What `coupling.method = level_set` does about the surfaces on one tile, before the sweeps and after them.
/// Each part needs filled halos, and its result is that of a single tile over the whole grid.
class SurfaceStep {
 public:
  SurfaceStep(const Problem& problem, const RigidMotions& motions, Phases& phases,
              Interventions& interventions);

  /// For the bodies that are near a surface. Returns their crossing rate (1/s).
  double fill_ghost_cells(std::span<const Body> bodies);

  /// For all the bodies on the tile.
  void move_level_sets(std::span<const Body> bodies, double dt);

 private:
  amr::Geometry grid_;
  const RigidMotions& motions_;
  Phases& phases_;
  StarStates stars_;
  GhostCells ghosts_;
  Reinitialiser reinitialiser_;
  SurfaceMotion surface_motion_;
  MovedLevels moved_;
};

}  // namespace ghostwave::coupling
