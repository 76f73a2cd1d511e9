#include "coupling/boundaries/edges.hpp"

#include <algorithm>

namespace ghostwave::coupling {
namespace {

/// A plain face repeats the level set, which would hold a surface back for good.
void open_row(const Body& body, const Patch& patch, amr::Index cell) {
  const int outward = patch.side == 0 ? -1 : 1;
  const amr::Index behind = amr::moved(cell, patch.axis, -outward);
  const std::ptrdiff_t first = body.view.offset(cell);
  const double level = body.level_set()[first];
  const double sign = level > 0 ? 1 : -1;
  const double rise = body.view.box.contains(behind) ? level - body.level_set()[body.view.offset(behind)] : 0;
  const double slope = sign * std::clamp(sign * rise, 0.0, 1.0);
  for (int depth = 1; cell[patch.axis] += outward, body.view.box.contains(cell); ++depth) {
    const std::ptrdiff_t at = body.view.offset(cell);
    // What was a mirror image lets matter through here.
    for (int q = 0; q < body.variables() + plane::fill; ++q) body.view[q][at] = body.view[q][first];
    body.level_set()[at] = std::clamp(level + depth * slope, -band::far, band::far);
    if (patch.feeds == body.material) body.level_set()[at] = std::min(body.level_set()[at], -0.5);
  }
}

}  // namespace

void open_edges(const Body& body, const amr::Geometry& grid) {
  for (const Patch& patch : body.properties->patches) {
    if (!patch.habits.drives) continue;
    for_each_under(body.properties->patches, patch, grid, body.view.box,
                   [&](const amr::Index& cell) { open_row(body, patch, cell); });
  }
}

}  // namespace ghostwave::coupling
