// Internal. The waves that a boundary sends into a material, from the material's own wave curves.
#pragma once

#include <span>

#include "coupling/boundary.hpp"

namespace ghostwave::coupling {

/// Makes `outside` the inside itself, as a transmissive face has it.
void continue_inside(const FaceCells& cells, amr::Columns outside);

/// Every field::Column of a batch of primitive states.
amr::Table fields_of(const FaceCells& cells, amr::ConstColumns primitive);

/// Sets `outside` so that the face bears a pressure at each point, and no shear. Returns the number of points
/// at which that did not converge.
int bear_pressures(const FaceCells& cells, std::span<const double> pressures, amr::Columns outside);

/// Makes the outside hold the face at some velocities. A fluid slips along it, unless it is coming in.
void hold_velocities(const FaceCells& cells, amr::ConstColumns velocities, amr::Columns outside);

}  // namespace ghostwave::coupling
