// Internal.
#pragma once

#include <deque>

#include "amr/hierarchy/workload.hpp"
#include "coupling/scheme/tile_stepper.hpp"

namespace ghostwave::coupling {

/// One time step of one level, with its tiles shared among the threads. The step's length is chosen between
/// its two parts.
class LevelStepper {
 public:
  LevelStepper(const Problem& problem, const RigidMotions& motions, amr::Hierarchy& hierarchy,
               amr::Workload& workload, Phases& phases);

  /// Whether the ghost fluid method runs on a level.
  [[nodiscard]] bool is_coupled(int level) const {
    return problem_.has_interfaces && level + 1 == problem_.grid.levels();
  }

  /// Collective. Fills the ghost cells, given filled halos. Returns this rank's crossing rate, with that
  /// of the boundaries in a step from `time` whose middle is no later than `horizon`.
  double couple(int level, double time, double horizon);

  /// Collective. Advances this rank's tiles from `time`. Returns their crossing rate afterwards (1/s).
  double advance(int level, double time, double dt, bool reversed);

  /// One for each thread that has worked.
  [[nodiscard]] std::deque<TileStepper>& steppers() { return steppers_; }
  /// The first thread's, where work between steps is booked.
  [[nodiscard]] Tally& tally() { return steppers_.front().tally(); }
  /// This rank's first failure, in the order of steps and of tiles.
  [[nodiscard]] std::optional<std::string>& failure() { return failure_; }

 private:
  /// Has the threads do one part of the step on each tile. Returns the greatest crossing rate.
  double for_each_tile(const std::function<void(TileStepper&, TileInStep&)>& part);
  /// Tells the halos what the latest part has changed, and then has them take it at once.
  void announce_changes(int level);
  void refresh(int level);

  const Problem& problem_;
  const RigidMotions& motions_;
  amr::Hierarchy& hierarchy_;
  amr::Workload& workload_;
  Phases& phases_;
  std::deque<TileStepper> steppers_;
  std::vector<TileInStep> tiles_;  ///< This rank's, on the level in hand.
  std::optional<std::string> failure_;
};

}  // namespace ghostwave::coupling
