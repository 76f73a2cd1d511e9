// Internal.
#pragma once

#include <vector>

#include "coupling/lanes.hpp"

namespace ghostwave::coupling {

/// New values for a level set, which wait until all of them have been worked out from the old ones.
class MovedLevels {
 public:
  void clear() { moves_.clear(); }
  void add(const Lanes& lanes, const Lanes::V& values) { moves_.emplace_back(lanes, simd::to_lanes(values)); }

  void apply(const Body& body) const {
    for (const auto& [lanes, values] : moves_)
      lanes.store(body.level_set(), simd::load<Lanes::V>(values.data()));
  }

 private:
  std::vector<std::pair<Lanes, std::array<double, Lanes::width>>> moves_;
};

/// Gives each cell near a surface the displacement of the nearest point on it.
class SurfaceMotion {
 public:
  /// After the sweeps. Needs a filled halo.
  void list(const Body& body, const amr::Geometry& grid, double dt, MovedLevels& moved);

 private:
  /// A cell's displacement in cells, and then 1. All are zero in a cell that has none.
  using Sample = std::array<double, 4>;

  struct Displacement {
    Triple<Lanes::V> shift;
    Lanes known;  ///< There is none at the end of a spent tail.
  };

  void take_samples(const Body& body, const amr::Geometry& grid, double dt);

  /// At a point that is counted from each lane's cell.
  [[nodiscard]] Displacement interpolate_samples(const Body& body, const Lanes& lanes,
                                                 const Triple<Lanes::V>& point) const;

  std::vector<std::ptrdiff_t> sampled_cells_;
  std::vector<Sample> samples_;  ///< For each cell of the tile. All are zero between calls.
  amr::Table stored_;
  amr::Table primitive_;
  CellSet spent_;
  bool has_spent_ = false;
};

}  // namespace ghostwave::coupling
