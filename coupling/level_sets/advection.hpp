// Internal.
#pragma once

#include "coupling/level_sets/level_set.hpp"

namespace ghostwave::coupling {

/// The level set of some cells after the surface has moved by `shift` cells, less than one along each axis:
/// interpolation at the departure point.
Lanes::V advected(const LevelSet& level_set, const Lanes& lanes, const Triple<Lanes::V>& shift);

}  // namespace ghostwave::coupling
