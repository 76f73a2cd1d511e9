// Internal.
#pragma once

#include <array>
#include <vector>

#include "amr/files/snapshot.hpp"
#include "coupling/scheme/scheme.hpp"
#include "orchestrator/results.hpp"

namespace ghostwave {

/// What the pressure has done at each place. It lives on a grid of its own that follows the scheme's tiles,
/// so it cannot change the solution. Every call that is not const is collective.
class Extremes {
 public:
  static constexpr int variables = 6;  ///< In each cell.

  /// Lays out the scheme's present tiles, and starts from their pressure if the time is zero. A later time's
  /// values must be read into `hierarchy()`.
  explicit Extremes(const coupling::Scheme& scheme);

  /// Takes in a level's pressures, as it is about to step from a time.
  void record(int level, double time, coupling::Scheme::Observed observed = coupling::Scheme::Observed::all);

  /// Follows any regrid, and takes in the pressures at the end of a base step.
  void conclude_step();

  [[nodiscard]] const amr::Hierarchy& hierarchy() const { return hierarchy_; }

  /// Appends them to the scheme's fields.
  [[nodiscard]] amr::Snapshot added_to(amr::Snapshot snapshot) const;

  /// Those of a cell of this rank.
  [[nodiscard]] PressureExtremes at(int level, int tile, const amr::Index& cell) const;

 private:
  void follow_layout(const amr::Hierarchy::Painter& paint);
  void record_cells(int level, int tile, const amr::Box& cells, double time, bool only_bodies) const;

  const coupling::Scheme& scheme_;
  amr::Hierarchy hierarchy_;
  std::vector<double> recorded_;  ///< The last time on each level.
};

}  // namespace ghostwave
