// Internal. Gravity is half a kick before the sweeps and half after them. In a column at rest the predictor
// undoes the first, so nothing flows, and the second undoes what the faces' pressures have done.
#pragma once

#include "amr/hierarchy/hierarchy.hpp"
#include "coupling/totals/inflow.hpp"

namespace ghostwave::coupling {

/// Each gives one body on one tile half of a step's kick, parcels included, and books the impulse and the
/// work. The first needs a filled halo, and kicks that too.
void begin_fall(const Problem& problem, const amr::Hierarchy& hierarchy, int level, const Body& body,
                double dt, Inflow& inflow);
void end_fall(const Problem& problem, const amr::Hierarchy& hierarchy, int level, const Body& body, double dt,
              Inflow& inflow);

/// The cells beyond the grid's edges are copies of cells within it. This gives those of a view the pressure
/// of their own depth, as a slope across an edge needs.
void continue_weight(const Material& material, const amr::Geometry& grid, const amr::View& view);

}  // namespace ghostwave::coupling
