// Internal.
#pragma once

#include <span>

#include "coupling/body.hpp"

namespace ghostwave::coupling {

/// Reconciles the level sets of one tile after they have moved: closes the false gaps between surfaces that
/// are bonded, and removes overlaps. The lighter material gives way, and a fluid always does to a solid. A
/// rigid body never does.
void reconcile(std::span<const Body> bodies);

}  // namespace ghostwave::coupling
