// Internal. Which tiles of the finest level hold each body. The coarser levels only nest them, and hold
// nothing.
#pragma once

#include "amr/hierarchy/hierarchy.hpp"
#include "coupling/cut_cell/fields.hpp"
#include "coupling/rigid/motions.hpp"

namespace ghostwave::coupling::cut_cell {

/// The remaps between two regrids, in a problem with no fluid.
inline constexpr int regrid_interval = 4;

/// A body is stored this many cells beyond its surface. It enters at most one more layer in each remap, and
/// one more in that for output. The layers of halo that a step reads must then still be empty.
inline constexpr int storage_margin = regrid_interval + 3;

/// For each material, the slots within `margin` cells of its regions. A fluid has none.
std::vector<amr::SlotSet> find_initial_slots(const Problem& problem, const RigidMotions& motions, int margin);

/// Collective. The same from the fractions of the solids, and the poses of the rigid bodies.
std::vector<amr::SlotSet> find_next_slots(const Problem& problem, const RigidMotions& motions,
                                          const amr::Hierarchy& hierarchy, int margin);

/// The same tiles and owners, with each material also on the tiles under those that hold it.
amr::Layout extend_to_coarse_levels(const amr::Hierarchy& hierarchy);

}  // namespace ghostwave::coupling::cut_cell
