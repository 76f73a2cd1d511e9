// Internal. The grids of checkpoints of formats 1 and 2 that have interfaces. They hold every material on
// every level, with a level set and, in format 2, a fill.
#pragma once

#include "orchestrator/sampling/saved_state.hpp"

namespace ghostwave::output {

/// Resumes a scheme from such a grid. Each cell keeps its states. Where fills overlap, or leave a void that
/// the level sets do not show, they are scaled to fill the cell. `start_extremes` is called once the scheme
/// has its tiles, and returns null if the case has none.
void import_saved_grid(coupling::Scheme& scheme, const SavedState& state,
                       const std::function<Extremes*()>& start_extremes,
                       const std::function<void(const std::vector<amr::Piece>&)>& read);

}  // namespace ghostwave::output
