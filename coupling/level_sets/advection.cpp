// A distance has a ridge midway between two surfaces. A polynomial would round it off until, in a thin plate
// or a narrow gap, it moved both of them. So the interpolation here knows about ridges.
#include "coupling/level_sets/advection.hpp"

namespace ghostwave::coupling {
namespace {

using V = Lanes::V;

constexpr int reach = interface_halo - 1;  // Of the interpolation, in cells.

/// In 1D a distance is made of straight lines, so the two that meet in an interval can be intersected. In
/// more dimensions this grows spikes at corners.
V along_lines(const double* centre, const V& back) {
  const auto node = [&](int apart) {
    return simd::select(back < V(0.0), simd::load<V>(centre - apart), simd::load<V>(centre + apart));
  };
  const V t = simd::abs(back);
  const V by_near = t * (node(-1) - 2.0 * node(0) + node(1));
  const V by_far = (1.0 - t) * (node(0) - 2.0 * node(1) + node(2));
  const V dip = simd::max(simd::min(by_near, by_far), simd::min(simd::max(by_near, by_far), V(0.0)));
  return node(0) + t * (node(1) - node(0)) - dip;
}

/// Lagrange weights, along one axis, of the six nodes about the point that lies `back` cells from a centre.
struct Quintic {
  std::array<V, 2 * reach + 1> weights;
  int first = 0;  ///< No lane has any weight outside these two.
  int last = 0;

  Quintic() { weights[reach] = V(1.0); }

  Quintic(const Lanes& lanes, const V& back) {
    const V t = simd::abs(back);
    const V outer = (t + 2.0) * (t - 3.0);
    const V middle = (t + 1.0) * (t - 2.0);
    const V inner = t * (t - 1.0);
    const std::array<V, 2 * reach + 1> ahead{V(0.0),
                                             middle * inner * (t - 3.0) * (-1.0 / 120),
                                             outer * inner * (t - 2.0) * (1.0 / 24),
                                             outer * middle * (t - 1.0) * (-1.0 / 12),
                                             outer * middle * t * (1.0 / 12),
                                             outer * inner * (t + 1.0) * (-1.0 / 24),
                                             middle * inner * (t + 2.0) * (1.0 / 120)};
    for (int node = 0; node <= 2 * reach; ++node)
      weights[node] = simd::select(back < V(0.0), ahead[2 * reach - node], ahead[node]);
    first = lanes.where(back < V(0.0)).empty() ? 1 - reach : -reach;
    last = lanes.where(back > V(0.0)).empty() ? reach - 1 : reach;
  }

  const V& operator[](int apart) const { return weights[reach + apart]; }
};

/// The interpolated rise of the level set over its value at the centre, and that of the rise's square.
struct Moments {
  V rise = V(0.0);
  V square = V(0.0);

  GHOSTWAVE_INLINE void add(const V& weight, const Moments& term) {
    rise = rise + weight * term.rise;
    square = square + weight * term.square;
  }
};

template <bool with_square>
Moments interpolated(const LevelSet& level_set, const double* centre, const std::array<Quintic, 3>& along) {
  const V base = simd::load<V>(centre);
  Moments sum;
  for (int k = along[2].first; k <= along[2].last; ++k) {
    Moments layer;
    for (int j = along[1].first; j <= along[1].last; ++j) {
      const double* middle = centre + j * level_set.steps[1] + k * level_set.steps[2];
      Moments row;
#pragma GCC unroll 7
      for (int i = -reach; i <= reach; ++i) {
        const V rise = simd::load<V>(middle + i) - base;
        row.rise = row.rise + along[0][i] * rise;
        if constexpr (with_square) row.square = row.square + along[0][i] * (rise * rise);
      }
      layer.add(along[1][j], row);
    }
    sum.add(along[2][k], layer);
  }
  return sum;
}

struct Ridge {
  V crest;   ///< The level set along its top.
  V weight;  ///< From 0, where there is none, to 1, where both its flanks are steep.
};

/// Any plate has slopes of 1/√3 or more along some axis. Gentler flanks are those of a corner or a curve.
constexpr double least_flank = 0.45;
constexpr double full_flank = 0.55;

/// A quick test, which the cells of a thick body fail.
GHOSTWAVE_INLINE auto rises_and_falls(const double* centre, std::ptrdiff_t step) {
  V rise(0.0);
  V fall(0.0);
  for (int apart = -reach - 1; apart <= reach; ++apart) {
    const V slope = simd::load<V>(centre + (apart + 1) * step) - simd::load<V>(centre + apart * step);
    rise = simd::max(rise, slope);
    fall = simd::min(fall, slope);
  }
  return rise > V(least_flank) && fall < V(-least_flank);
}

/// The ridge, if any, whose nearest cell lies `apart` cells along an axis from `centre`.
GHOSTWAVE_INLINE Ridge ridge_at(const double* centre, std::ptrdiff_t step, int apart) {
  const auto node = [&](int from_top) { return simd::load<V>(centre + (apart + from_top) * step); };
  const V top = node(0);
  const V sign = simd::select(top > V(0.0), V(1.0), V(-1.0));
  const V below = sign * (top - node(-1));
  const V above = sign * (top - node(1));
  const auto is_top = simd::min(below, above) >= V(0.0);
  if (!simd::any(is_top)) return {top, V(0.0)};
  // The crest lies toward the higher neighbour, so that flank's slope shows only beyond it.
  const auto beyond = [&](int toward) {
    return apart == toward * reach ? V(0.0) : sign * (node(toward) - node(2 * toward));
  };
  const V flank = simd::min(simd::max(below, above), simd::select(below < above, beyond(-1), beyond(1)));
  const V weight = clamped<V>((flank - least_flank) * (1 / (full_flank - least_flank)), 0, 1);
  return {top + sign * 0.5 * simd::abs(above - below), simd::select(is_top, weight, V(0.0))};
}

}  // namespace

V advected(const LevelSet& level_set, const Lanes& lanes, const Triple<V>& shift) {
  const double* centre = level_set.values + lanes.at;
  const auto back = [&](int axis) { return -clamped(shift[axis], -1, 1); };
  if (level_set.dimensions == 1) return along_lines(centre, back(0));

  const std::array<Quintic, 3> along{Quintic(lanes, back(0)), Quintic(lanes, back(1)),
                                     level_set.dimensions > 2 ? Quintic(lanes, back(2)) : Quintic()};
  std::array<bool, 3> ridged{};
  for (int axis = 0; axis < level_set.dimensions; ++axis)
    ridged[axis] = !lanes.where(rises_and_falls(centre, level_set.steps[axis])).empty();
  const V base = simd::load<V>(centre);
  if (ridged == std::array<bool, 3>{}) return base + interpolated<false>(level_set, centre, along).rise;

  const Moments moments = interpolated<true>(level_set, centre, along);
  const V plain = base + moments.rise;
  V correction(0.0);
  V weights(0.0);
  for (int axis = 0; axis < level_set.dimensions; ++axis) {
    for (int apart = -reach; apart <= reach && ridged[axis]; ++apart) {
      const auto [crest, steepness] = ridge_at(centre, level_set.steps[axis], apart);
      const auto counts = steepness > V(0.0) && (plain - crest) * crest <= V(0.0);
      if (lanes.where(counts).empty()) continue;
      // The square of the depth below the crest has no ridge, so it interpolates well.
      const V height = crest - base;
      const V depth = simd::sqrt(simd::max(moments.square + height * (height - 2.0 * moments.rise), V(0.0)));
      const V weight = simd::select(counts, steepness, V(0.0));
      correction = correction + weight * (crest - simd::select(crest > V(0.0), depth, -depth) - plain);
      weights = weights + weight;
    }
  }
  return plain + correction / simd::max(weights, V(1.0));
}

}  // namespace ghostwave::coupling
