#include "amr/parallel/changes.hpp"

#include "amr/grid/copy.hpp"

namespace ghostwave::amr {
void copy_changes(const View& from, const Box& box, const View& to, const Index& corner,
                  const Changes& changes) {
  for (const auto& [first, count] : changes) {
    if (count > 0) copy(from.slice(first, count), box, to.slice(first, count), corner);
  }
}

}  // namespace ghostwave::amr
