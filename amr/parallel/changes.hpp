// Internal.
#pragma once

#include <vector>

#include "amr/grid/view.hpp"

namespace ghostwave::amr {

/// Some variables of a view whose copies may be out of date.
struct Change {
  int first = 0;
  int count = 0;
};
using Changes = std::vector<Change>;

/// Like `copy`, but it may leave out whatever has not changed.
void copy_changes(const View& from, const Box& box, const View& to, const Index& corner,
                  const Changes& changes);

}  // namespace ghostwave::amr
