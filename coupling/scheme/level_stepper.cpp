#include "coupling/scheme/level_stepper.hpp"

#include <utility>

namespace ghostwave::coupling {

LevelStepper::LevelStepper(const Problem& problem, const RigidMotions& motions, amr::Hierarchy& hierarchy,
                           amr::Workload& workload, Phases& phases)
    : problem_(problem), motions_(motions), hierarchy_(hierarchy), workload_(workload), phases_(phases) {
  steppers_.emplace_back(problem, motions, hierarchy);
}

double LevelStepper::couple(int level, double time, double horizon) {
  const std::vector<int>& local = hierarchy_.level(level).local_tiles();
  tiles_.resize(local.size());
  for (std::size_t index = 0; index < local.size(); ++index) {
    TileInStep& tile = tiles_[index];
    tile.level = level;
    tile.tile = local[index];
    tile.coupled = is_coupled(level);
    tile.time = time;
    tile.horizon = horizon;
    tile.seconds = 0;
  }
  const double rate = for_each_tile([](TileStepper& stepper, TileInStep& tile) { stepper.begin(tile); });
  if (is_coupled(level)) refresh(level);
  return rate;
}

double LevelStepper::advance(int level, double time, double dt, bool reversed) {
  const amr::TileStep step{.geometry = hierarchy_.level(level).geometry(),
                           .dt = dt,
                           .reversed = reversed,
                           .vectorised = problem_.vectorised};
  const double rate =
      for_each_tile([&](TileStepper& stepper, TileInStep& tile) { stepper.advance(tile, time, step); });
  if (is_coupled(level)) {
    refresh(level);
    for_each_tile([&](TileStepper& stepper, TileInStep& tile) { stepper.end(tile, dt); });
  }
  // Nothing else changes the finest level before its halos are next filled, and a coarser one's are filled
  // now.
  if (is_coupled(level) || level + 1 < hierarchy_.depth()) announce_changes(level);
  for (TileInStep& tile : tiles_) {
    workload_.record(level, tile.tile, tile.seconds);
    if (!failure_) failure_ = tile.failure;
    tile.failure.reset();
  }
  return rate;
}

double LevelStepper::for_each_tile(const std::function<void(TileStepper&, TileInStep&)>& part) {
  const amr::Team& team = hierarchy_.communicator().team();
  while (std::ssize(steppers_) < team.size()) steppers_.emplace_back(problem_, motions_, hierarchy_);
  team.for_each(tiles_.size(), [&](int index, int thread) {
    TileInStep& tile = tiles_[index];
    const amr::Stopwatch stopwatch(tile.seconds);
    tile.rate = 0;
    part(steppers_[thread], tile);
  });
  for (TileStepper& stepper : steppers_) phases_.take(stepper.phases(), 1.0 / team.size());
  double rate = 0;
  for (const TileInStep& tile : tiles_) rate = std::max(rate, tile.rate);
  return rate;
}

void LevelStepper::announce_changes(int level) {
  const amr::Level& tiles = hierarchy_.level(level);
  std::vector<amr::Changes> changed(tiles.local_count());
  for (TileInStep& tile : tiles_) {
    for (const Body& body : tile.bodies)
      changed[tiles.local_index(body.material, tile.tile)] = std::exchange(tile.changes[body.material], {});
  }
  hierarchy_.halos(level).expect(std::move(changed));
}

void LevelStepper::refresh(int level) {
  phases_.time(Phase::halos, [&] {
    announce_changes(level);
    hierarchy_.halos(level).refresh();
  });
}

}  // namespace ghostwave::coupling
