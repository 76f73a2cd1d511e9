// Internal. The regions of a problem, painted onto the grid from their exact geometry.
#pragma once

#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling {

/// Writes a material's state in its real cells, and its level set if it has one. Throws config::InputError.
void paint(const Problem& problem, int material, const amr::Geometry& grid, const amr::View& view,
           const amr::Box& box);

}  // namespace ghostwave::coupling
