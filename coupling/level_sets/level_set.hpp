// Internal. The geometry of one level set on one tile.
#pragma once

#include "coupling/lanes.hpp"
#include "coupling/plane_cut.hpp"

namespace ghostwave::coupling {

/// A smaller gradient is rounding error, and its direction would differ between mirror images.
inline constexpr double least_slope = 1e-7;

/// A body's level set, as stencils read it. With `Lanes::V`, each function serves the lanes from `at` on.
struct LevelSet {
  /// No plane that stands for the surface cuts a cell or a face that is further from it than this.
  static constexpr double uncut = 1.5;

  const double* values;
  std::array<std::ptrdiff_t, 3> steps;
  int dimensions;

  explicit LevelSet(const Body& body)
      : values(body.level_set()),
        steps{1, body.view.step(1), body.view.step(2)},
        dimensions(body.dimensions) {}

  /// The gradient in index space. On a ridge between two surfaces it is that of the nearer one, and midway
  /// between them it has no part across the ridge.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> gradient(std::ptrdiff_t at) const {
    return {slope<V>(at, 1), dimensions > 1 ? slope<V>(at, steps[1]) : V(0.0),
            dimensions > 2 ? slope<V>(at, steps[2]) : V(0.0)};
  }

  /// The outward unit normal in index space, or zero where the level set is flat.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> outward(std::ptrdiff_t at) const {
    return along(gradient<V>(at));
  }
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE static Triple<V> along(const Triple<V>& slope) {
    const V steepness = length(slope);
    return simd::select(steepness > V(least_slope), 1.0 / steepness, V(0.0)) * slope;
  }

  /// The part of a cell that lies inside the plane which touches the surface.
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE V volume_fraction(std::ptrdiff_t at) const {
    const V level = simd::load<V>(values + at);
    const V flat = clamped<V>(0.5 - level, 0, 1);
    if (simd::all(simd::abs(level) > V(uncut))) return flat;
    // A slope flattens at a ridge, where the value is still a distance.
    const Triple<V> slope = gradient<V>(at);
    const V steepness = length(slope);
    return simd::select(steepness < V(least_slope) || simd::abs(level) > V(uncut), flat,
                        part_below<V>(level, (1.0 / simd::min(steepness, V(1.0))) * slope));
  }

 private:
  template <class V>
  [[nodiscard]] GHOSTWAVE_INLINE V slope(std::ptrdiff_t at, std::ptrdiff_t step) const {
    const V value = simd::load<V>(values + at);
    const V below = simd::load<V>(values + at - step);
    const V above = simd::load<V>(values + at + step);
    const V down = value - below;
    const V up = above - value;
    const V central = 0.5 * (down + up);
    const V sign = simd::select(value > V(0.0), V(1.0), V(-1.0));
    const auto crosses_below = sign * below < V(0.0);
    const auto crosses_above = sign * above < V(0.0);
    const auto ridge = down * up < V(0.0) && (crosses_below || crosses_above);
    if (!simd::any(ridge)) return central;
    const V nearer = simd::select(simd::abs(down) > simd::abs(up), down, up);
    const V between_surfaces = simd::select(simd::abs(central) > V(least_slope), nearer, central);
    // Beside a ridge the far neighbour belongs to the other surface, and only the crossing tells the slope.
    // That sets in by degrees, as beside a plane of symmetry rounding decides whether there is a ridge.
    constexpr double full_ridge = 0.2;
    const V crossing = simd::select(crosses_below, down, up);
    const V far = simd::select(crosses_below, up, down);
    const V beside = central + simd::min(-far / (full_ridge * crossing), V(1.0)) * (crossing - central);
    return simd::select(ridge, simd::select(crosses_below && crosses_above, between_surfaces, beside),
                        central);
  }
};

/// The same for one cell.
Vector3 gradient(const Body& body, std::ptrdiff_t at);
Vector3 outward(const Body& body, std::ptrdiff_t at);
double volume_fraction(const Body& body, std::ptrdiff_t at);

/// The level set in the cells that share a face with each of some lanes.
struct Neighbours {
  using V = Lanes::V;
  V highest = V(-band::far);
};

GHOSTWAVE_INLINE Neighbours neighbours_of(const Body& body, const Lanes& lanes) {
  Neighbours around;
  for (int axis = 0; axis < body.dimensions; ++axis) {
    const auto higher = simd::max(lanes.load(body.level_set() - body.view.step(axis)),
                                  lanes.load(body.level_set() + body.view.step(axis)));
    around.highest = simd::max(around.highest, higher);
  }
  return around;
}

/// Whether the tile or its halo lies within the band about the body's surface.
bool is_near_surface(const Body& body);

/// From a cell's centre to the nearest point of the surface, given the level set and its gradient there.
inline Vector3 foot(double level, const Vector3& slope) {
  constexpr double flattest = 0.5;  // A flatter level set is no distance, and would send the point too far.
  return (-level / std::max(dot(slope, slope), flattest * flattest)) * slope;
}

/// The unit normal in space that matches one in index space.
inline Vector3 in_space(Vector3 normal, const amr::Geometry& grid) {
  for (int axis = 0; axis < grid.dimensions; ++axis) normal[axis] /= grid.spacing[axis];
  return unit(normal);
}

}  // namespace ghostwave::coupling
