#include "amr/hierarchy/workload.hpp"

namespace ghostwave::amr {

void Workload::record(int level, int tile, double seconds) {
  if (seconds_[level].empty()) return;
  double& mean = seconds_[level][tile];
  // A step far slower than the last ones was most likely interrupted.
  constexpr double latest = 0.25;  // The weight of this step, so the mean spans about half a regrid interval.
  mean = mean == 0 ? seconds : (1 - latest) * mean + latest * std::min(seconds, 2 * mean);
}

/// The measured cost of each tile that exists already, and for the others the mean cost of their cells.
std::vector<double> Workload::estimate(int index, const LevelLayout& next) {
  const Level& level = hierarchy_.level(index);
  std::vector<double>& measured = seconds_[index];
  measured.resize(level.tiles(), 0.0);
  for (int tile = 0; tile < level.tiles(); ++tile) measured[tile] = level.is_local(tile) ? measured[tile] : 0;
  hierarchy_.communicator().sum(measured);

  std::vector<double> known(next.slots.size(), 0.0);
  std::vector<double> work(next.slots.size(), 0.0);
  double known_seconds = 0;
  double known_size = 0;
  for (std::size_t tile = 0; tile < work.size(); ++tile) {
    constexpr double empty_tile = 1e-3;  // So that there is always something to share.
    double variables = empty_tile;
    for (std::size_t field = 0; field < next.holds.size(); ++field) {
      variables += next.holds[field][tile] ? hierarchy_.specs()[field].size() : 0;
    }
    work[tile] = variables * static_cast<double>(level.lattice().box(next.slots[tile]).cells());
    const int before = level.find(next.slots[tile]);
    if (before < 0 || measured[before] == 0) continue;
    known[tile] = measured[before];
    known_seconds += known[tile];
    known_size += work[tile];
  }
  for (std::size_t tile = 0; tile < work.size() && known_size > 0; ++tile) {
    work[tile] = known[tile] > 0 ? known[tile] : work[tile] * known_seconds / known_size;
  }
  measured = known;
  return work;
}

void Workload::assign(Layout& layout) {
  const int ranks = hierarchy_.communicator().size();
  for (int index = 0; index < std::ssize(layout); ++index) {
    LevelLayout& next = layout[index];
    next.owners.assign(next.slots.size(), 0);
    if (ranks == 1) continue;
    const std::vector<double> work = estimate(index, next);
    next.owners = balance(work, ranks);
    // Moving tiles means planning the level again, which a small gain does not repay.
    constexpr double worthwhile = 1.03;
    const LevelLayout& present = hierarchy_.level(index).layout();
    if (next.slots == present.slots && !work.empty() &&
        heaviest_load(work, present.owners, ranks) < worthwhile * heaviest_load(work, next.owners, ranks)) {
      next.owners = present.owners;
    }
  }
}

}  // namespace ghostwave::amr
