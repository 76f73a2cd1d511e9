#include "amr/exchange/images.hpp"

#include <bit>
#include <span>

namespace ghostwave::amr {
namespace {

constexpr int surface_variables = 2;

/// One layer of cells beyond an edge, and the layer that it shows. Both are offsets in the view.
struct Image {
  std::ptrdiff_t target = 0;
  std::ptrdiff_t source = 0;
  unsigned mirrors = 0;  ///< As in Variable::odd_axes.
};

unsigned edge_bit(int axis, int side) { return 1U << static_cast<unsigned>(2 * axis + side); }

/// Layer by layer from both sides, as a mirror image may come from the far side's halo in a thin domain.
std::vector<Image> images_along(const Geometry& grid, const View& view, int axis, unsigned edges) {
  std::vector<Image> images;
  const int last = grid.cells[axis] - 1;
  const auto offset = [&](int layer) { return (layer - view.box.lower[axis]) * view.step(axis); };
  for (int depth = 1; -depth >= view.box.lower[axis] || last + depth < view.box.upper[axis]; ++depth) {
    for (int side = 0; side < 2; ++side) {
      const int target = side == 0 ? -depth : last + depth;
      if (target < view.box.lower[axis] || target >= view.box.upper[axis]) continue;
      if ((edges & edge_bit(axis, side)) == 0) continue;
      const bool mirror = grid.boundaries[axis][side] == Boundary::reflective;
      const int inward = mirror ? depth - 1 : 0;
      // Crossing the axis of symmetry is half a turn about it, which reverses the swirl as well.
      const bool half_turn = grid.axisymmetric && axis == 0 && side == 0 && grid.lower[0] == 0;
      const unsigned mirrors = half_turn ? 0b101U : 1U << static_cast<unsigned>(axis);
      images.push_back({offset(target), offset(side == 0 ? inward : last - inward), mirror ? mirrors : 0});
    }
  }
  return images;
}

/// A layer is made of runs of `step` numbers, which begin `period` apart.
void show(const Image& image, double sign, std::span<double> plane, std::ptrdiff_t step,
          std::ptrdiff_t period) {
  const double* __restrict source = plane.data() + image.source;
  double* __restrict target = plane.data() + image.target;
  const std::ptrdiff_t size = std::ssize(plane);
  if (step == 1) {
    for (std::ptrdiff_t at = 0; at < size; at += period) target[at] = sign * source[at];
    return;
  }
  for (std::ptrdiff_t run = 0; run < size; run += period) {
    for (std::ptrdiff_t at = run; at < run + step; ++at) target[at] = sign * source[at];
  }
}

}  // namespace

unsigned find_changed_edges(const Changes& changes, int outside) {
  const auto is_surface = [&](const Change& change) {
    return change.first == outside && change.count <= surface_variables;
  };
  return std::ranges::all_of(changes, is_surface) ? 0 : every_edge;
}

void fill_images(const Geometry& grid, const FieldSpec& spec, const View& view, unsigned edges) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (grid.periodic(axis)) continue;
    const std::vector<Image> all = images_along(grid, view, axis, every_edge);
    if (all.empty()) continue;
    const std::vector<Image> some = images_along(grid, view, axis, edges);
    for (int q = 0; q < spec.size(); ++q) {
      const bool of_surface = spec.outside >= 0 && q >= spec.outside && q < spec.outside + surface_variables;
      for (const Image& image : of_surface ? all : some) {
        const double sign = std::popcount(spec.variables[q].odd_axes & image.mirrors) % 2 == 0 ? 1 : -1;
        show(image, sign, {view[q], view[q] + view.plane()}, view.step(axis),
             view.step(axis) * view.box.size(axis));
      }
    }
  }
}

}  // namespace ghostwave::amr
