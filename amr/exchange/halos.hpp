// Internal.
#pragma once

#include <deque>

#include "amr/exchange/interpolation.hpp"
#include "amr/levels/level.hpp"

namespace ghostwave::amr {

/// Fills the halos of one level: from its own tiles, from the level below, and from the boundaries.
class Halos {
 public:
  /// `coarser` is null for the base level.
  Halos(Communicator& communicator, const std::vector<FieldSpec>& specs, const Level& level,
        const Level* coarser, int ratio, bool is_finest);

  /// Collective. Keeps what is needed of the coarser level, halos included, at the start of its step.
  void keep_coarse_start();
  /// Collective. The same at the end of its step.
  void keep_coarse_end();

  /// Collective. The level has come `fraction` of the way through the coarser level's step.
  void fill(double fraction);

  /// Promises that no more than this, for each Level::local_index, will have changed by the next filling.
  void expect(std::vector<Changes> changed) { changed_ = std::move(changed); }

  /// Collective. Fills them again after such changes, at the same time, in the fields that have any.
  void refresh();

 private:
  /// Halo cells that no tile of the level covers.
  struct Gap {
    int field = 0;
    View view;
    Box cells;
    Block start;
    Block end;
  };
  struct Blank {
    int field = 0;
    View view;
    Box cells;
  };
  struct Scratch {
    Interpolator interpolator;
    Block blended{};
  };

  void plan_tile(int tile, const Level* coarser, int ratio);
  void plan_gap(int field, int tile, const Box& cells, const Level& coarser, int ratio);
  [[nodiscard]] std::vector<Changes> anything() const;
  /// Ends a filling with the cells beyond the grid: `everywhere`, or in the fields that have changes.
  void fill_edges(bool everywhere);

  const std::vector<FieldSpec>& specs_;
  const Level& level_;
  const Team& team_;
  bool is_finest_;
  bool has_filled_ = false;
  /// For each Level::local_index, those that its halo takes from. Another rank or level is -1.
  std::vector<std::vector<int>> sources_;
  Transfer neighbours_;
  Transfer coarse_;
  std::vector<Changes> changed_;  ///< Empty if anything may have changed.
  std::deque<Gap> gaps_;
  std::vector<Blank> blanks_;
  std::vector<Scratch> scratch_;  ///< For each thread.
};

}  // namespace ghostwave::amr
