// ELVIRA (Pilliod and Puckett, J. Comput. Phys. 199, 2004): differences of column sums give the candidates
// for the normal, and the fractions of the stencil choose among them.
#include "coupling/cut_cell/reconstruction.hpp"

#include <bit>
#include <numeric>
#include <tuple>

#include "coupling/lanes.hpp"
#include "coupling/plane_cut.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

using V = simd::Vector;

/// Differences of fractions under this are rounding errors.
constexpr double fraction_noise = 1e-12;

/// A fit error that is the sum of squared rounding errors.
constexpr double rounding_error = 1e-29;

template <int D>
struct Stencil {
  static constexpr int size = D == 1 ? 3 : D == 2 ? 9 : 27;
  static constexpr int padded_size = (size + simd::lanes<V> - 1) / simd::lanes<V> * simd::lanes<V>;
  static constexpr std::array<int, 3> strides{1, 3, 9};
  static constexpr int centre = size / 2;

  /// The padding repeats the centre, which every candidate fits exactly.
  static constexpr auto positions = [] {
    std::array<std::array<double, padded_size>, 3> table{};
    for (int axis = 0; axis < D; ++axis) {
      for (int entry = 0; entry < size; ++entry) table[axis][entry] = entry / strides[axis] % 3 - 1;
    }
    return table;
  }();

  std::array<double, padded_size> fractions;

  Stencil(const amr::View& view, const double* fraction) {
    fractions.fill(*fraction);
    int entry = 0;
    amr::for_each_cell(amr::single_cell({}).grown(1, D), [&](const amr::Index& cell) {
      fractions[entry++] = fraction[cell[0] + cell[1] * view.step(1) + cell[2] * view.step(2)];
    });
  }

  [[nodiscard]] double sum_fractions() const {
    return std::accumulate(fractions.begin(), fractions.begin() + size, 0.0);
  }

  /// The lower layer's sum less the upper one's.
  [[nodiscard]] double get_descent(int axis) const {
    double sum = 0;
    for (int entry = 0; entry < size; ++entry) sum -= positions[axis][entry] * fractions[entry];
    return sum;
  }

  /// The backward, forward and central descent along `across` of the sums along `axis`.
  [[nodiscard]] std::array<double, 3> get_slopes(int axis, int across) const {
    const auto sum_column = [&](int shift) {
      const int middle = centre + shift * strides[across];
      return fractions[middle] + (fractions[middle - strides[axis]] + fractions[middle + strides[axis]]);
    };
    return {sum_column(-1) - sum_column(0), sum_column(0) - sum_column(1),
            0.5 * (sum_column(-1) - sum_column(1))};
  }

  [[nodiscard]] double compute_fit_error(const Vector3& normal) const {
    const double level = level_for(fractions[centre], normal);
    const PlaneCut<V> cut(Triple<V>{V(normal[0]), V(normal[1]), V(normal[2])});
    const V inverse_width = 1.0 / cut.width;
    V sum(0.0);
    for (int first = 0; first < padded_size; first += simd::lanes<V>) {
      V shifted(level);
      for (int axis = 0; axis < D; ++axis) shifted += normal[axis] * simd::load<V>(&positions[axis][first]);
      const V lesser = cut.volume(simd::max(0.5 - simd::abs(shifted) * inverse_width, V(0.0)));
      const V error = simd::select(shifted > V(0.0), lesser, 1.0 - lesser) - simd::load<V>(&fractions[first]);
      sum += error * error;
    }
    return sum_of_lanes(sum);
  }
};

struct Candidate {
  Vector3 normal;
  double fit_error;
};

/// A mean in which the best candidate dominates. A choice would let round-off break a symmetry at a tie.
Candidate blend_candidates(std::span<const Candidate> candidates) {
  constexpr double exact_fit = fraction_noise * fraction_noise;
  const double least = std::ranges::min(candidates, {}, &Candidate::fit_error).fit_error;
  Vector3 sum{};
  for (const Candidate& candidate : candidates) {
    double weight = (least + exact_fit) / (candidate.fit_error + exact_fit);
    for (int squaring = 0; squaring < 4; ++squaring) weight *= weight;
    sum = sum + weight * candidate.normal;
  }
  return {sum, least};
}

template <int D>
Reconstruction fit_plane(const Stencil<D>& stencil, const RadialWeight& weight) {
  Vector3 descent{};
  double steepest = 0;
  for (int axis = 0; axis < D; ++axis) {
    descent[axis] = stencil.get_descent(axis);
    steepest = std::max(steepest, std::abs(descent[axis]));
  }
  // A sheet, a filament or a fragment in the middle of the stencil has no side.
  if (steepest < fraction_noise) return {.fit_error = 1};

  // Columns that lie nearly along the surface do not contain it, so in 3D only the steepest axes are tried.
  constexpr double least_steepness = D == 3 ? 0.93 : fraction_noise;
  // Indices of get_slopes for the two other axes: both central, then each pair of one-sided slopes.
  constexpr std::array<std::array<int, 2>, 5> choices{{{2, 2}, {0, 0}, {1, 1}, {0, 1}, {1, 0}}};
  constexpr int count_per_axis = 2 * D - 1;
  std::array<Candidate, D * count_per_axis> candidates{};
  std::size_t count = 0;
  bool is_exact = false;
  for (int axis = 0; axis < D && !is_exact; ++axis) {
    if (std::abs(descent[axis]) < std::max(least_steepness * steepest, fraction_noise)) continue;
    std::array<std::array<double, 3>, 2> slopes{};
    for (int other = 1; other < D; ++other) slopes[other - 1] = stencil.get_slopes(axis, (axis + other) % D);
    for (int choice = 0; choice < count_per_axis && !is_exact; ++choice) {
      Vector3 normal{};
      normal[axis] = std::copysign(1.0, descent[axis]);
      for (int other = 1; other < D; ++other)
        normal[(axis + other) % D] = slopes[other - 1][choices[choice][other - 1]];
      normal = unit(normal);
      candidates[count] = {normal, stencil.compute_fit_error(normal)};
      is_exact = candidates[count++].fit_error < rounding_error;
    }
  }
  const Candidate best = blend_candidates({candidates.data(), count});
  return {position_plane(D, direction(best.normal), stencil.fractions[Stencil<D>::centre], weight),
          best.fit_error};
}

/// A body that ends in a face normal to `axis`, and whose section does not vary along it. The layer beyond
/// its end is left out of the fit, as that may hold another part of the body, or its mirror image.
template <int D>
struct Prism {
  Stencil<D> section;  ///< In every layer.
  double descent = 0;  ///< Positive if the body lies on the lower side.
  double height = 0;   ///< Of the material in the middle layer, in cells.
  double fit_error = 0;

  Prism(const Stencil<D>& stencil, int axis) : section(stencil), descent(stencil.get_descent(axis)) {
    constexpr int centre = Stencil<D>::centre;
    const int inward = (descent > 0 ? -1 : 1) * Stencil<D>::strides[axis];
    const auto for_each_column = [&](auto visit) {
      for (int entry = 0; entry < Stencil<D>::size; ++entry) {
        if (Stencil<D>::positions[axis][entry] == 0) visit(entry, stencil.fractions[entry + inward]);
      }
    };
    double base_area = 0;
    double volume = 0;
    for_each_column([&](int entry, double base) {
      base_area += base;
      volume += stencil.fractions[entry];
    });
    height = std::clamp(volume / std::max(base_area, fraction_noise), stencil.fractions[centre], 1.0);
    for_each_column([&](int entry, double base) {
      const double error = stencil.fractions[entry] - height * base;
      fit_error += error * error;
      const double fraction = entry == centre ? stencil.fractions[centre] / height : base;
      for (const int shift : {-inward, 0, inward}) section.fractions[entry + shift] = fraction;
    });
    std::fill(section.fractions.begin() + Stencil<D>::size, section.fractions.end(),
              section.fractions[centre]);
  }
};

/// A plane would chamfer an edge, and each remap would then move volume from the edge to the faces beside it.
/// In a slow impact that bulge would touch first. So where a prism fits far better than a plane, it is used.
/// Bit `a` of `axes` allows its end to be normal to axis `a`. Returns the shape, and then the error of the
/// plane.
template <int D>
// NOLINTNEXTLINE(misc-no-recursion): each call has one axis fewer.
std::pair<Reconstruction, double> fit_shape(const Stencil<D>& stencil, const RadialWeight& weight,
                                            unsigned axes) {
  constexpr double smooth_error = 0.01;  // A plane fits a sphere of five cells' radius about this well.
  constexpr double advantage = 0.25;
  Reconstruction best = fit_plane(stencil, weight);
  const double plane_error = best.fit_error;
  double limit = advantage * plane_error;
  for (int axis = 0; axis < D && plane_error > smooth_error && std::popcount(axes) > 1; ++axis) {
    // A radial grid's only edge is found along y, where volume is even.
    if ((axes >> axis & 1U) == 0 || (axis == 0 && weight.exponent > 0)) continue;
    const Prism<D> prism(stencil, axis);
    if (std::abs(prism.descent) < fraction_noise || prism.fit_error >= limit) continue;
    // A layer of void that varies by more than its thickness is the corner of a slanted surface.
    if (std::sqrt(prism.fit_error) > 1 - prism.height + fraction_noise) continue;
    Reconstruction shape;
    const double sign = std::copysign(1.0, prism.descent);
    if (prism.section.fractions[Stencil<D>::centre] < 1 - fraction_noise) {
      shape = fit_shape(prism.section, weight, axes & ~(1U << axis)).first;
      if (shape.plane.normal == Vector3{}) continue;
      (sign > 0 ? shape.plane.bounds.upper : shape.plane.bounds.lower)[axis] = sign * (prism.height - 0.5);
    } else {
      shape.plane.normal[axis] = sign;
      shape.plane.offset = stencil.fractions[Stencil<D>::centre] - 0.5;
    }
    shape.fit_error += prism.fit_error;
    if (shape.fit_error < limit) std::tie(best, limit) = std::pair(shape, shape.fit_error);
  }
  return {best, plane_error};
}

/// Only a surface against void may be a prism, as the rest of the cell would be no prism for another
/// material.
template <int D>
Reconstruction reconstruct(const MaterialTile& tile, const amr::Index& cell) {
  constexpr double least_void = 0.01;  // In cells.
  const std::ptrdiff_t offset = tile.view.offset(cell);
  const Stencil<D> stencil(tile.view, tile.view[tile.layout.fraction] + offset);
  double void_volume = Stencil<D>::size - stencil.sum_fractions();
  for (const double* other : tile.other_fractions)
    void_volume -= Stencil<D>(tile.view, other + offset).sum_fractions();
  const auto [shape, plane_error] = fit_shape(stencil, RadialWeight::of_cell(tile.grid, cell[0]),
                                              void_volume > least_void ? (1U << D) - 1 : 0);
  // The fractions cannot show how a tip or a sheet lies, but a rigid body's shape does.
  constexpr double unresolved_error = 0.05;
  if (tile.is_rigid() && shape.fit_error > unresolved_error) {
    const Vector3 normal = load_vector(tile.view.columns().from(tile.layout.surface_normal), offset, D);
    if (length(normal) > fraction_noise)
      return {position_plane(D, unit(normal), stencil.fractions[Stencil<D>::centre],
                             RadialWeight::of_cell(tile.grid, cell[0])),
              plane_error};
  }
  return {shape.plane, plane_error};
}

}  // namespace

Reconstruction reconstruct_plane(const MaterialTile& tile, const amr::Index& cell) {
  if (tile.view(cell, tile.layout.fraction) >= 1) return {};
  const int dimensions = tile.grid.dimensions;
  return dimensions == 1   ? reconstruct<1>(tile, cell)
         : dimensions == 2 ? reconstruct<2>(tile, cell)
                           : reconstruct<3>(tile, cell);
}

}  // namespace ghostwave::coupling::cut_cell
