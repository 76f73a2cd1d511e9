// Internal.
#pragma once

#include <span>

#include "amr/grid/view.hpp"

namespace ghostwave::amr {

/// Copies every variable of the cells `box` of one view into another, where the box begins at `corner`.
void copy(const View& from, const Box& box, const View& to, const Index& corner);

/// Gives every cell of the box the same state.
void fill(const View& view, const Box& box, std::span<const double> state);

}  // namespace ghostwave::amr
