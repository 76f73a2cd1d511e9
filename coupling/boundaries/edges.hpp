// Internal. What the boundaries do to a body's level set, on the finest level.
#pragma once

#include "coupling/body.hpp"

namespace ghostwave::coupling {

/// Amends a freshly filled halo, so that a surface can come in through a face and an inlet stays full.
void open_edges(const Body& body, const amr::Geometry& grid);

}  // namespace ghostwave::coupling
