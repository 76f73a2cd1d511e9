#include "coupling/problem/earlier_run/averager.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "amr/kernel/limiter.hpp"
#include "coupling/plane_cut.hpp"

namespace ghostwave::coupling::earlier {
namespace {

constexpr double least_width = 1e-6;  ///< Of the finest earlier cell: the size that a point is given.
constexpr double sliver = 1e-8;       ///< Of the same. An overlap or an offset this small is rounding.

/// A present cell this many times as wide as an earlier one gains nothing from its slopes.
constexpr double widest_for_slopes = 2;

/// How far to look for a material beyond a cell, in the finest earlier cells.
constexpr int widest_search = 32;

/// A weighted sum of contents.
struct Sum {
  Contents total{};
  double weight = 0;

  void add(double share, const Contents& contents) {
    weight += share;
    for (std::size_t q = 0; q < total.size(); ++q) total[q] += share * contents[q];
  }
  [[nodiscard]] Contents mean() const {
    Contents result = total;
    for (double& value : result) value /= weight;
    return result;
  }
};

/// The mean of r to some power over an interval, and the centroid under that weight.
struct Moments {
  double weight = 1;
  double centroid = 0;

  Moments(int power, double lower, double upper) : centroid(0.5 * (lower + upper)) {
    if (power == 0) return;
    const double variance = (upper - lower) * (upper - lower) / 12;
    weight = power == 1 ? centroid : centroid * centroid + variance;
    centroid += variance * (power == 1 ? 1 : 2 * centroid) / weight;
  }
};

/// Moves a box beyond the grid to its edge, and gives a point some size.
Bounds clamp_box(const amr::Geometry& finest, Bounds box) {
  for (int axis = 0; axis < finest.dimensions; ++axis) {
    const double least = least_width * finest.spacing[axis];
    box.lower[axis] = std::clamp(box.lower[axis], finest.lower[axis], finest.upper(axis) - least);
    box.upper[axis] = std::min(std::max(box.upper[axis], box.lower[axis] + least), finest.upper(axis));
  }
  return box;
}

/// Calls `visit(place, cell, overlap)` for the uncovered cells that overlap a box.
template <class Visit>
// NOLINTNEXTLINE(misc-no-recursion): once for each level.
void for_each_overlap(const amr::SavedFields& file, const Bounds& box, Visit&& visit, int level = 0) {
  const amr::Geometry& grid = file.geometry(level);
  const amr::Point margin = sliver * file.geometry(file.levels() - 1).spacing;
  const amr::Box cells = amr::hull(amr::single_cell(grid.cell_at(box.lower + margin)),
                                   amr::single_cell(grid.cell_at(box.upper - margin)));
  // NOLINTNEXTLINE(misc-no-recursion)
  amr::for_each_cell(cells, [&](const amr::Index& cell) {
    const amr::Point centre = grid.centre(cell);
    const Bounds own{centre - 0.5 * grid.spacing, centre + 0.5 * grid.spacing};
    const Bounds overlap{own.nearest(box.lower), own.nearest(box.upper)};
    const amr::SavedFields::Place place = file.locate(centre, std::min(level + 1, file.levels() - 1));
    if (file.tiles()[place.tile].level > level) {
      for_each_overlap(file, overlap, visit, level + 1);
    } else {
      visit(place, own, overlap);
    }
  });
}

/// The power of x by which the earlier grid's volume is weighted.
int get_radial_power(const amr::Geometry& grid) { return grid.spherical ? 2 : grid.axisymmetric ? 1 : 0; }

/// Integrates one material over boxes of the earlier grid.
class Integrator {
 public:
  /// Cells wider than `sloped_above` have limited slopes.
  Integrator(const Source& source, double sloped_above)
      : source_(source),
        file_(source.cells->file()),
        finest_(file_.geometry(file_.levels() - 1)),
        sloped_above_(sloped_above),
        power_(get_radial_power(finest_)) {}

  /// The weight is the part of the box that the material fills, times its mean r or r² if that is not swept.
  Sum over(Bounds box) {
    box = clamp_box(finest_, box);
    double volume = 1;
    for (int axis = 0; axis < finest_.dimensions; ++axis) volume *= box.upper[axis] - box.lower[axis];
    Sum sum;
    for_each_overlap(file_, box,
                     [&](const amr::SavedFields::Place& place, const Bounds& own, const Bounds& overlap) {
                       if (const Contents* contents = contents_at(place))
                         add_cell(file_.tiles()[place.tile].level, own, overlap, *contents, 1 / volume, sum);
                     });
    return sum;
  }

  /// Whether the cells met so far all had one state, which is the same in every direction across the axis.
  [[nodiscard]] bool met_only_rest() const { return only_rest_; }

 private:
  void add_cell(int level, const Bounds& own, const Bounds& overlap, Contents contents, double scale,
                Sum& sum) {
    note(contents);
    const amr::Geometry& grid = file_.geometry(level);
    const Contents mean = contents;
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      const int power = axis == 0 ? power_ : 0;
      const Moments part(source_.placement.is_swept() ? 0 : power, overlap.lower[axis], overlap.upper[axis]);
      scale *= part.weight * (overlap.upper[axis] - overlap.lower[axis]);
      const double offset =
          (part.centroid - Moments(power, own.lower[axis], own.upper[axis]).centroid) / grid.spacing[axis];
      if (grid.spacing[axis] <= sloped_above_ || std::abs(offset) < sliver) continue;
      const std::optional<Contents> below = neighbour(level, own, axis, -1);
      const std::optional<Contents> above = neighbour(level, own, axis, 1);
      for (std::size_t q = 0; q < mean.size() && below && above; ++q)
        contents[q] += 2 * offset * amr::limited_half_slope((*below)[q], mean[q], (*above)[q]);
    }
    sum.add(scale, contents);
  }

  std::optional<Contents> neighbour(int level, const Bounds& own, int axis, int side) {
    amr::Point centre = 0.5 * (own.lower + own.upper);
    centre[axis] += side * file_.geometry(level).spacing[axis];
    const Contents* contents = contents_at(file_.locate(centre, level));
    return contents != nullptr ? std::optional(*contents) : std::nullopt;
  }

  /// Null if the cell holds another material. Valid until the next call.
  const Contents* contents_at(const amr::SavedFields::Place& place) {
    if (std::exchange(tile_index_, place.tile) != place.tile) tile_ = source_.cells->tile(place.tile);
    return tile_->materials[place.offset] == source_.material ? &tile_->contents[place.offset] : nullptr;
  }

  void note(const Contents& contents) {
    const std::array state{contents[field::density], contents[field::total_energy]};
    if (!first_) first_ = state;
    only_rest_ = only_rest_ && state == first_ && contents[field::velocity_x] == 0 &&
                 contents[field::velocity_z] == 0 && contents[field::stress_xx] == contents[field::stress_zz];
  }

  const Source& source_;
  const amr::SavedFields& file_;
  const amr::Geometry& finest_;
  double sloped_above_;
  int power_;
  int tile_index_ = -1;
  std::shared_ptr<const Cells::Tile> tile_;
  std::optional<std::array<double, 2>> first_;
  bool only_rest_ = true;
};

/// The material's mean in the least box about a cell that holds any of it.
Contents nearby_mean(const Source& source, const amr::Point& centre, const amr::Point& size) {
  const amr::SavedFields& file = source.cells->file();
  const amr::Point cell = file.geometry(file.levels() - 1).spacing;
  const Bounds hull = source.placement.hull(centre, size);
  Integrator integrator(source, HUGE_VAL);
  Sum sum;
  for (int reach = 1; reach <= widest_search && sum.weight == 0; reach *= 2)
    sum = integrator.over({hull.lower - reach * cell, hull.upper + reach * cell});
  if (sum.weight == 0) sum = integrator.over({source.found_at, source.found_at});
  return turned(sum.mean(), source.placement.frame(centre));
}

Contents cell_mean(const Source& source, const amr::Point& centre, const amr::Point& size,
                   double sloped_above) {
  const Placement& placement = source.placement;
  if (placement.is_swept()) {
    // Most of a grid lies ahead of the waves, and needs no parts.
    Integrator survey(source, HUGE_VAL);
    const Sum whole = survey.over(placement.hull(centre, size));
    if (whole.weight > 0 && survey.met_only_rest()) return turned(whole.mean(), placement.frame(centre));
  }
  Integrator integrator(source, sloped_above);
  Sum sum;
  placement.for_each_part(centre, size, [&](double share, const amr::Point& middle, const Bounds& image) {
    const Sum part = integrator.over(image);
    if (part.weight > 0) sum.add(share * part.weight, turned(part.mean(), placement.frame(middle)));
  });
  return sum.weight > 0 ? sum.mean() : nearby_mean(source, centre, size);
}

double get_fill(const Source& source, const amr::SavedFields::Place& place) {
  return source.cells->tile(place.tile)->fills[source.material][place.offset];
}

/// The material's part of a piece of an earlier cell, which a plane cuts across the gradient of the fills.
double cut_piece(const Source& source, const amr::SavedFields::Place& place, const Bounds& own,
                 const Bounds& piece) {
  const double fill = get_fill(source, place);
  if (fill <= 0 || fill >= 1) return fill;
  const amr::SavedFields& file = source.cells->file();
  const amr::Geometry& grid = file.geometry(file.tiles()[place.tile].level);
  Vector3 normal{};
  amr::for_each_cell(amr::single_cell({}).grown(1, grid.dimensions), [&](const amr::Index& step) {
    const Vector3 apart{1.0 * step[0], 1.0 * step[1], 1.0 * step[2]};
    const amr::Point centre = grid.centre(amr::single_cell(place.cell).shifted(step).lower);
    normal = normal - std::exp2(-dot(apart, apart)) * get_fill(source, file.locate(centre)) * apart;
  });
  if (length(normal) < sliver) return fill;
  double level = level_for(fill, normal);
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    level += normal[axis] * 0.5 *
             ((piece.lower[axis] - own.lower[axis]) + (piece.upper[axis] - own.upper[axis])) /
             grid.spacing[axis];
    normal[axis] *= (piece.upper[axis] - piece.lower[axis]) / grid.spacing[axis];
  }
  return part_below(level, normal);
}

/// The material's part of a box of the earlier grid.
double integrate_fill(const Source& source, const Bounds& box) {
  const amr::SavedFields& file = source.cells->file();
  const amr::Geometry& finest = file.geometry(file.levels() - 1);
  const int power = source.placement.is_swept() ? 0 : get_radial_power(finest);
  double filled = 0;
  double total = 0;
  for_each_overlap(file, clamp_box(finest, box),
                   [&](const amr::SavedFields::Place& place, const Bounds& own, const Bounds& piece) {
                     double volume = Moments(power, piece.lower[0], piece.upper[0]).weight;
                     for (int axis = 0; axis < finest.dimensions; ++axis)
                       volume *= piece.upper[axis] - piece.lower[axis];
                     filled += volume * cut_piece(source, place, own, piece);
                     total += volume;
                   });
  return filled / total;
}

}  // namespace

double average_fill(const Source& source, const amr::Point& centre, const amr::Point& size) {
  const double whole = integrate_fill(source, source.placement.hull(centre, size));
  if (whole == 0 || whole == 1 || !source.placement.is_swept()) return whole;
  double filled = 0;
  double total = 0;
  source.placement.for_each_part(centre, size,
                                 [&](double share, const amr::Point& /*middle*/, const Bounds& image) {
                                   filled += share * integrate_fill(source, image);
                                   total += share;
                                 });
  return filled / total;
}

void average(const Source& source, const amr::Point& centre, amr::Point size, std::span<double> primitive) {
  const amr::SavedFields& file = source.cells->file();
  if (size == amr::Point{}) size.fill(least_width * file.geometry(file.levels() - 1).spacing[0]);
  const Material& material = source.cells->material(source.material);
  // Slopes may leave a cold gas with less energy than its motion needs. A mean without them cannot.
  for (const double sloped_above : {std::ranges::max(size) / widest_for_slopes, HUGE_VAL}) {
    if (const auto state = state_holding(material, cell_mean(source, centre, size, sloped_above))) {
      std::ranges::copy(*state, primitive.begin());
      return;
    }
  }
  source.cells->region().refuse(
      "from_run", fmt::format("the mean of '{}' over the cell at ({:g}) is not physical; use finer cells",
                              material.name, fmt::join(centre, ", ")));
}

}  // namespace ghostwave::coupling::earlier
