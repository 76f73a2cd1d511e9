#include "coupling/level_sets/surface_motion.hpp"

#include "coupling/level_sets/advection.hpp"

namespace ghostwave::coupling {
namespace {

using V = Lanes::V;
using Row = std::array<double, Lanes::width>;

/// The multilinear interpolation at a point in each lane.
template <int dimensions>
struct Corners {
  static constexpr unsigned count = 1U << unsigned{dimensions};

  std::array<Row, count> weights;
  std::array<std::ptrdiff_t, count>
      steps{};  ///< From the lowest corner, which is `lowest` from the lane's cell.
  Row lowest;

  GHOSTWAVE_INLINE Corners(const Body& body, const Triple<V>& point) {
    using std::floor;
    constexpr double no_weight = 1e-13;
    std::array<V, count> products{V(1.0)};
    V offset(0.0);
#pragma GCC unroll 3
    for (unsigned axis = 0; axis < dimensions; ++axis) {
      const std::ptrdiff_t step = body.view.step(static_cast<int>(axis));
      const V along = clamped(point[axis], -interface_halo, interface_halo);
      const V below = simd::min(floor(along), V(interface_halo - 1.0));
      offset = offset + static_cast<double>(step) * below;
      for (unsigned corner = 0; corner < 1U << axis; ++corner) {
        steps[corner + (1U << axis)] = steps[corner] + step;
        products[corner + (1U << axis)] = products[corner] * (along - below);
        products[corner] = products[corner] * (1.0 - (along - below));
      }
    }
    lowest = simd::to_lanes(offset);
    for (unsigned corner = 0; corner < count; ++corner)
      weights[corner] =
          simd::to_lanes<V>(simd::select(products[corner] > V(no_weight), products[corner], V(0.0)));
  }

  /// Calls `visit(offset, weight)` for each corner of one lane.
  template <class Visit>
  GHOSTWAVE_INLINE void for_each(const Lanes& lanes, int lane, Visit&& visit) const {
    const std::ptrdiff_t first = lanes.at + lane + static_cast<std::ptrdiff_t>(lowest[lane]);
#pragma GCC unroll 8
    for (unsigned corner = 0; corner < count; ++corner) visit(first + steps[corner], weights[corner][lane]);
  }
};

V within_band(const V& value) {
  return simd::select(simd::abs(value) < V(band::least), V(-band::least),
                      clamped(value, -band::far, band::far));
}

}  // namespace

SurfaceMotion::Displacement SurfaceMotion::interpolate_samples(const Body& body, const Lanes& lanes,
                                                               const Triple<V>& point) const {
  std::array<Row, 4> sums{};
  const auto interpolate = [&](const auto& corners) {
    lanes.for_each([&](int lane) {
      Sample sum{};
      corners.for_each(lanes, lane, [&](std::ptrdiff_t at, double weight) {
        for (std::size_t q = 0; q < sum.size(); ++q) sum[q] += weight * samples_[at][q];
      });
      for (std::size_t q = 0; q < sum.size(); ++q) sums[q][lane] = sum[q];
      if (!has_spent_) return;
      corners.for_each(lanes, lane, [&](std::ptrdiff_t at, double weight) {
        if (weight > 0 && spent_.contains(at)) sums.back()[lane] = 0;
      });
    });
  };
  body.dimensions == 1   ? interpolate(Corners<1>(body, point))
  : body.dimensions == 2 ? interpolate(Corners<2>(body, point))
                         : interpolate(Corners<3>(body, point));
  const auto sum = [&](int q) { return simd::load<V>(sums[q].data()); };
  const auto known = sum(3) > V(0.0);
  const V scale = simd::select(known, 1.0 / sum(3), V(0.0));
  return {scale * Triple<V>{sum(0), sum(1), sum(2)}, lanes.where(known)};
}

void SurfaceMotion::take_samples(const Body& body, const amr::Geometry& grid, double dt) {
  samples_.resize(std::max<std::size_t>(samples_.size(), body.view.plane()));
  const CellSet cells = body.active_cells() & body.cells_within(band::sampled);
  spent_ = cells.where([bonds = body.bonds()](const Lanes& l) { return l.load(bonds) == V(bond::spent); });
  has_spent_ = !spent_.empty();
  sampled_cells_.clear();
  cells.for_each([&](std::ptrdiff_t at) { sampled_cells_.push_back(at); });
  const amr::Columns primitive =
      primitive_.reshape(body.variables(), static_cast<int>(sampled_cells_.size()));
  body.participant().to_primitive(body.gather(sampled_cells_, stored_), primitive);
  for (int point = 0; point < primitive.count; ++point) {
    Sample& sample = samples_[sampled_cells_[point]];
    for (int axis = 0; axis < body.dimensions; ++axis)
      sample[axis] = primitive[axis][point] * dt / grid.spacing[axis];
    sample.back() = 1;
  }
}

void SurfaceMotion::list(const Body& body, const amr::Geometry& grid, double dt, MovedLevels& moved) {
  moved.clear();
  const CellSet near = body.cells_within(band::extended) & body.cells();
  if (near.empty()) return;
  take_samples(body, grid, dt);

  const LevelSet level_set(body);
  near.for_each_lanes([&](const Lanes& lanes) {
    // Every cell on a normal moves as the surface does, which keeps the level set a distance. On a ridge,
    // where the slope flattens, the surface is still as far as the level set says.
    const Triple<V> slope = level_set.gradient<V>(lanes.at);
    const Triple<V> normal = LevelSet::along(slope);
    const Triple<V> surface = (-lanes.load(level_set.values) / simd::max(length(slope), V(1.0))) * normal;
    const Displacement first = interpolate_samples(body, lanes, surface);
    const Lanes moving = first.known.where(dot(first.shift, first.shift) > V(0.0));
    if (moving.empty()) return;
    // The midpoint of the path of the point that will be nearest. A straight path would shrink any body that
    // the flow slides round.
    const Displacement second =
        interpolate_samples(body, moving, surface + dot(first.shift, normal) * normal - V(0.5) * first.shift);
    const V level =
        advected(level_set, moving, simd::select<V>(second.known.mask(), second.shift, first.shift));
    moved.add(moving, within_band(level));
  });
  for (const std::ptrdiff_t at : sampled_cells_) samples_[at] = {};
}

}  // namespace ghostwave::coupling
