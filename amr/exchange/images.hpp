// Internal.
#pragma once

#include "amr/levels/field_spec.hpp"
#include "amr/parallel/changes.hpp"

namespace ghostwave::amr {

/// Edges of the grid are bits: the lower and upper along x, then along y and z.
inline constexpr unsigned every_edge = 0b111111;

/// None if only the surface's variables have changed, which are the field's `outside` and the next. Else
/// every edge.
unsigned find_changed_edges(const Changes& changes, int outside);

/// Fills the cells of a view that lie beyond the grid, with mirror images or with copies of the edge. Beyond
/// any but the given `edges`, it fills only the surface's variables.
void fill_images(const Geometry& grid, const FieldSpec& spec, const View& view, unsigned edges);

}  // namespace ghostwave::amr
