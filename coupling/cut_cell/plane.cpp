#include "coupling/cut_cell/plane.hpp"

#include "coupling/plane_cut.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

struct GaussPoint {
  double position;  ///< On [0, 1].
  double weight;
};
constexpr std::array<GaussPoint, 2> cubic_rule{{{0.21132486540518712, 0.5}, {0.78867513459481288, 0.5}}};
constexpr std::array<GaussPoint, 3> quintic_rule{
    {{0.11270166537925831, 5.0 / 18}, {0.5, 8.0 / 18}, {0.88729833462074169, 5.0 / 18}}};

/// Calls `visit(point, weight)` for a quadrature over the axes up to `axis`. Between the positions at which
/// the plane passes a corner of the cross-section, the cross-section's moments are polynomials. Only the
/// outermost axis needs more than `cubic_rule`. All weights are positive, so a tiny piece keeps its relative
/// precision.
template <int axis, class Visit>
void integrate_axis(const Vector3& normal, double offset, const Slab& slab, std::span<const GaussPoint> rule,
                    Vector3& point, double weight, Visit& visit) {
  const double slope = normal[axis];
  double lower = slab.lower[axis];
  double upper = slab.upper[axis];
  if constexpr (axis == 0) {
    if (slope > 0) upper = std::min(upper, offset / slope);
    if (slope < 0) lower = std::max(lower, offset / slope);
    if (upper <= lower || (slope == 0 && offset < 0)) return;
    for (const GaussPoint& gauss : cubic_rule) {
      point[0] = lower + gauss.position * (upper - lower);
      visit(point, weight * gauss.weight * (upper - lower));
    }
  } else {
    constexpr int corner_count = 1 << axis;
    std::array<double, corner_count + 1> breaks;
    breaks.fill(upper);
    for (int corner = 0; corner < corner_count && slope != 0; ++corner) {
      double height = offset;
      for (int inner = 0; inner < axis; ++inner)
        height -= normal[inner] * ((corner >> inner & 1) != 0 ? slab.upper[inner] : slab.lower[inner]);
      breaks[corner] = std::clamp(height / slope, lower, upper);
    }
    std::ranges::sort(breaks);
    for (const double end : breaks) {
      if (end <= lower) continue;
      for (const GaussPoint& gauss : rule) {
        point[axis] = lower + gauss.position * (end - lower);
        integrate_axis<axis - 1>(normal, offset - slope * point[axis], slab, cubic_rule, point,
                                 weight * gauss.weight * (end - lower), visit);
      }
      lower = end;
    }
  }
}

template <class Visit>
void integrate(int dimensions, const Plane& plane, Slab slab, std::span<const GaussPoint> rule,
               Visit&& visit) {
  for (int axis = 0; axis < dimensions; ++axis) {
    slab.lower[axis] = std::max(slab.lower[axis], plane.bounds.lower[axis]);
    slab.upper[axis] = std::min(slab.upper[axis], plane.bounds.upper[axis]);
    if (slab.upper[axis] <= slab.lower[axis]) return;
  }
  Vector3 point{};
  if (dimensions == 1) integrate_axis<0>(plane.normal, plane.offset, slab, rule, point, 1, visit);
  if (dimensions == 2) integrate_axis<1>(plane.normal, plane.offset, slab, rule, point, 1, visit);
  if (dimensions == 3) integrate_axis<2>(plane.normal, plane.offset, slab, rule, point, 1, visit);
}

}  // namespace

RadialWeight RadialWeight::of_cell(const amr::Geometry& grid, int i) {
  if (!grid.axisymmetric) return {};
  const int last = grid.cells[0] - 1;
  const int source = std::clamp(i < 0 ? -1 - i : i > last ? 2 * last + 1 - i : i, 0, last);
  return {.curvature = (source == i ? 1 : -1) * grid.spacing[0] / grid.centre(0, source),
          .exponent = grid.spherical ? 2 : 1};
}

Moments integrate_moments(int dimensions, const Plane& plane, const RadialWeight& weight, const Slab& slab) {
  Moments moments{};
  integrate(dimensions, plane, slab, quintic_rule, [&](const Vector3& point, double volume) {
    volume *= weight(point[0]);
    const std::array<double, 4> terms{volume, volume * point[0], volume * point[1],
                                      volume * point[0] * point[1]};
    for (int q = 0; q < 4; ++q) {
      moments[q] += terms[q];
      moments[4 + q] += terms[q] * point[2];
    }
  });
  return moments;
}

Piece integrate_piece(int dimensions, const Plane& plane, const RadialWeight& weight, const Slab& slab) {
  Piece piece;
  integrate(dimensions, plane, slab, cubic_rule, [&](const Vector3& point, double volume) {
    volume *= weight(point[0]);
    piece.volume += volume;
    piece.centroid = piece.centroid + volume * point;
  });
  if (piece.volume > 0) piece.centroid = (1 / piece.volume) * piece.centroid;
  return piece;
}

Plane position_plane(int dimensions, const Vector3& normal, double fraction, const RadialWeight& weight) {
  if (normal == Vector3{} || fraction >= 1) return {};
  const auto get_plane = [&](double even_fraction) {
    return Plane{normal, -level_for(even_fraction, normal)};
  };
  if (weight.exponent == 0) return get_plane(fraction);

  // The weighted fraction grows with the unweighted one. Secant steps, bisecting where they leave the
  // bracket.
  constexpr int max_iterations = 60;
  constexpr double tolerance = 1e-15;
  std::array<double, 2> bracket{0, 1};
  double guess = fraction;
  double previous_guess = fraction < 0.5 ? 0 : 1;
  double previous_error = previous_guess - fraction;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const double error = integrate_piece(dimensions, get_plane(guess), weight).volume - fraction;
    if (std::abs(error) <= tolerance) break;
    bracket[error > 0 ? 1 : 0] = guess;
    const double next = guess - error * (guess - previous_guess) / (error - previous_error);
    previous_guess = guess;
    previous_error = error;
    guess = next > bracket[0] && next < bracket[1] ? next : 0.5 * (bracket[0] + bracket[1]);
  }
  return get_plane(guess);
}

}  // namespace ghostwave::coupling::cut_cell
