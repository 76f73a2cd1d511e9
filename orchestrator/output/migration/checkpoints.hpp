// Internal. The settings and headers of checkpoints from earlier releases.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "orchestrator/output/restart/fixed_settings.hpp"

namespace ghostwave::coupling {
struct Problem;
}

namespace ghostwave::output {

/// Adds to a checkpoint's `saved` settings the keys of `present` that its release lacked, with the values
/// that this release gives that behaviour.
void upgrade_settings(Settings& saved, const Settings& present);

/// Rewrites a header of format 1 or 2 for the problem's method, and leaves a later one as it is. With
/// interfaces, its entry `saved_grid` describes the values in the file: see saved_grids.hpp.
void upgrade_header(nlohmann::json& header, const coupling::Problem& problem);

}  // namespace ghostwave::output
