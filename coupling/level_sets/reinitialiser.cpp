#include "coupling/level_sets/reinitialiser.hpp"

namespace ghostwave::coupling {
namespace {

using V = simd::Vector;

/// The upwind solution of |∇φ| = 1, given the nearest neighbour along each axis (Rouy and Tourin 1992).
GHOSTWAVE_INLINE V eikonal(const std::array<V, 3>& nearest, int dimensions) {
  if (dimensions == 1) return nearest[0] + 1.0;
  const V low = simd::min(nearest[0], nearest[1]);
  const V high = simd::max(nearest[0], nearest[1]);
  const V a = simd::min(low, nearest[2]);
  const V b = simd::min(high, simd::max(low, nearest[2]));
  const V c = simd::max(high, nearest[2]);
  const V apart = simd::min(b - a, V(1.0));
  const V planar = a + 0.5 * (apart + simd::sqrt(2.0 - apart * apart));
  if (dimensions == 2) return planar;
  const V spread = (a - b) * (a - b) + (b - c) * (b - c) + (a - c) * (a - c);
  return simd::select(planar > c, (a + b + c + simd::sqrt(simd::max(3.0 - spread, V(0.0)))) * (1.0 / 3),
                      planar);
}

/// Some cells' distances from the surface, and those of their neighbours, on their own side of the surface.
struct Stencil {
  V sign;
  V distance;
  std::array<V, 3> nearest{V(2 * band::far), V(2 * band::far), V(2 * band::far)};  ///< Along each axis.
  std::array<V, 3> behind_nearest{};
  V slope_squared = V(0.0);  ///< From the steeper side along each axis.

  GHOSTWAVE_INLINE Stencil(const Body& body, const double* row, const Lanes& lanes)
      : sign(simd::select(lanes.load(row) > V(0.0), V(1.0), V(-1.0))), distance(sign * lanes.load(row)) {
    for (int axis = 0; axis < body.dimensions; ++axis) {
      const std::ptrdiff_t step = body.view.step(axis);
      const V below = sign * lanes.load(row - step);
      const V above = sign * lanes.load(row + step);
      nearest[axis] = simd::min(below, above);
      behind_nearest[axis] =
          sign * simd::select(below < above, lanes.load(row - 2 * step), lanes.load(row + 2 * step));
      const V slope = simd::max(simd::abs(distance - below), simd::abs(distance - above));
      slope_squared = slope_squared + slope * slope;
    }
  }
};

/// Corrects the first-order distance for the curvature of the surface, within limits that a kink cannot pass.
GHOSTWAVE_INLINE V second_order_distance(const Stencil& around, const V& first_order, int dimensions) {
  constexpr double kinked = 0.3;  // The second difference about a surface of three cells' radius.
  std::array<V, 3> nearest = around.nearest;
  for (int axis = 0; axis < dimensions; ++axis) {
    const V bend = first_order - 2.0 * nearest[axis] + around.behind_nearest[axis];
    nearest[axis] = nearest[axis] - 0.5 * simd::select(simd::abs(bend) < V(kinked), bend, V(0.0));
  }
  return eikonal(nearest, dimensions);
}

GHOSTWAVE_INLINE V relaxed_distance(const Stencil& around, int dimensions) {
  // Near the surface, smaller misfits than these are the corners and ridges of a true distance, as the grid
  // shows them. Correcting them would move the surface.
  constexpr double shortfall = 0.5;
  constexpr double excess = 0.3;
  constexpr double flattest = 0.4;
  constexpr double steepest = 1.6;
  const V& distance = around.distance;
  const V upwind = eikonal(around.nearest, dimensions);
  V result = simd::min(simd::max(distance, upwind - shortfall), upwind + excess);
  if (const auto outer = distance >= V(band::extended); simd::any(outer))
    result = simd::select(outer, second_order_distance(around, upwind, dimensions), result);
  const auto touches = simd::min(around.nearest[0], simd::min(around.nearest[1], around.nearest[2])) < V(0.0);
  if (simd::any(touches)) {
    // Cells on both sides of the surface scale alike, which keeps it in place.
    const V slope = simd::sqrt(around.slope_squared);
    result = simd::select(touches, distance * (simd::min(simd::max(slope, V(flattest)), V(steepest)) / slope),
                          result);
  }
  return simd::min(simd::max(result, V(band::least)), V(band::far));
}

}  // namespace

void Reinitialiser::apply(const Body& body) {
  double* const level_set = body.level_set();
  // Cells that lie flat at the cut-off, as their neighbours do, stay so.
  const CellSet below =
      CellSet::picked(body.view, [=](const Lanes& l) { return l.load(level_set) < V(band::far); });
  const CellSet above =
      CellSet::picked(body.view, [=](const Lanes& l) { return l.load(level_set) > V(-band::far); });
  const CellSet band = below.grown() & above.grown() & body.cells(interface_halo - 2);
  // Each pass rebuilds one more layer of the outer band, which advection does not reach.
  for (int pass = 0; pass < 2; ++pass) {
    relaxed_.clear();
    band.for_each_lanes([&](const Lanes& lanes) {
      const Stencil around(body, level_set, lanes);
      relaxed_.add(lanes, around.sign * relaxed_distance(around, body.dimensions));
    });
    relaxed_.apply(body);
  }
}

}  // namespace ghostwave::coupling
