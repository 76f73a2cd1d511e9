// Internal. Level sets as signed distances to the planes, for the output.
#pragma once

#include "amr/hierarchy/hierarchy.hpp"
#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling::cut_cell {

/// Collective. Writes those of the finest level, whose solids must just have been remapped. The fluids'
/// shares become volume fractions, so the hierarchy cannot be advanced afterwards.
void rebuild_level_sets(const Problem& problem, amr::Hierarchy& hierarchy);

}  // namespace ghostwave::coupling::cut_cell
