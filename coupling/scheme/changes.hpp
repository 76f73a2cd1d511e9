// Internal. What a part of a step has changed in a body, so that halos need take no more than that.
#pragma once

#include "amr/parallel/changes.hpp"
#include "coupling/body.hpp"

namespace ghostwave::coupling {

inline amr::Changes all_of(const Body& body) { return {{0, body.view.variables}}; }

/// What a sweep changes where there is no surface.
inline amr::Changes all_but_surface(const Body& body) {
  const int memory = memory_planes(body.properties->patches);
  return {{0, body.variables()}, {body.view.variables - memory, memory}};
}

/// The level set, the bonds and what the boundaries remember.
inline amr::Changes surface_of(const Body& body) {
  amr::Changes changes{{body.variables() + plane::level_set, plane::fill - plane::level_set}};
  const int first = body.variables() + plane::fill;
  // This also makes the images beyond the grid anew, which a boundary may have drawn over.
  if (!body.properties->patches.empty()) changes.push_back({first, body.view.variables - first});
  return changes;
}

}  // namespace ghostwave::coupling
