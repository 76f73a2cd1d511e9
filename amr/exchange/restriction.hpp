// Internal.
#pragma once

#include <deque>

#include "amr/levels/level.hpp"

namespace ghostwave::amr {

/// Replaces the coarse cells under a fine level by the means of their children.
class Restriction {
 public:
  Restriction(Communicator& communicator, const std::vector<FieldSpec>& specs, const Level& coarse,
              const Level& fine, int ratio);

  /// Collective. Unless it is `everywhere`, it leaves out the tiles that no step of the coarse level reads.
  void run(bool everywhere);

 private:
  struct Patch {
    int field = 0;
    View fine;  ///< Null if the fine tile lacks the field, which then is blank below it.
    View coarse;
    Box cells;
    bool buried = false;
  };

  const std::vector<FieldSpec>& specs_;
  Geometry fine_grid_;
  int ratio_;
  const Team& team_;
  std::vector<Patch> patches_;
  std::deque<Block> buffers_;
  Transfer to_parents_;
  bool has_run_ = false;  ///< What the first run makes blank stays so.
};

}  // namespace ghostwave::amr
