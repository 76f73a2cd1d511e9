// Internal. How a problem's materials become fields of the grid.
#pragma once

#include "amr/levels/level.hpp"
#include "coupling/body.hpp"

namespace ghostwave::coupling {

/// The field of a material's own variables alone.
amr::FieldSpec make_state_spec(const Problem& problem, const Material& material);

/// A field for each material, whose sample fills the cells outside it.
std::vector<amr::FieldSpec> field_specs(const Problem& problem);

/// A material on a tile of this rank. Its view is null if the tile does not hold the material.
inline Body body_on(const Problem& problem, const amr::Level& level, int material, int tile) {
  return {material, &problem.materials[material], level.view(material, tile), level.box(tile),
          level.geometry().dimensions};
}

/// Whether a cell lies inside a body, in a problem with interfaces or without.
inline bool is_real(const Body& body, std::ptrdiff_t at) {
  return !body.has_level_set() || body.level_set()[at] <= 0;
}

}  // namespace ghostwave::coupling
