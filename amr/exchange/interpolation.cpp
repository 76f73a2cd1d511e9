#include "amr/exchange/interpolation.hpp"

#include "amr/grid/copy.hpp"
#include "amr/kernel/limiter.hpp"
#include "amr/kernel/tile_step.hpp"

namespace ghostwave::amr {

void Interpolator::measure_offsets(const Box& children) {
  offsets_.resize(children.size(0));
  for (int first = 0; first < children.size(0); first += ratio_) {
    double weight = 0;
    double moment = 0;
    for (int child = 0; child < ratio_; ++child) {
      const double share = std::abs(fine_.weight(children.lower[0] + first + child));
      weight += share;
      moment += share * child;
    }
    for (int child = 0; child < ratio_; ++child) offsets_[first + child] = (child - moment / weight) / ratio_;
  }
}

template <int ratio>
void Interpolator::interpolate(const View& coarse, const View& children, int variable, bool sloped) const {
  const int dimensions = fine_.dimensions;
  const Box parents = children.box.coarsened(ratio, dimensions);
  const int length = parents.size(0);
  const auto offset = [](int child) { return (child - 0.5 * (ratio - 1)) / ratio; };
  std::array<std::array<double, largest_tile / 2 + 2>, 3> slopes;  // NOLINT(*-member-init): set before use.
  for_each_row(parents, [&](const Index& first) {
    const double* parent = &coarse(first, variable);
    for (int axis = 0; axis < 3; ++axis) {
      const std::ptrdiff_t step = sloped && axis < dimensions ? coarse.step(axis) : 0;
      for (int i = 0; i < length; ++i) {
        slopes[axis][i] = 2 * limited_half_slope(parent[i - step], parent[i], parent[i + step]);
      }
    }
    const Box family = single_cell(first).refined(ratio, dimensions);
    for_each_row(family, [&](const Index& row) {
      const double dy = offset(row[1] - family.lower[1]);
      const double dz = offset(row[2] - family.lower[2]);
      double* __restrict out = &children(row, variable);
      for (int i = 0; i < length; ++i) {
        const double middle = parent[i] + (slopes[1][i] * dy + slopes[2][i] * dz);
        for (int child = 0; child < ratio; ++child) {
          out[i * ratio + child] = middle + slopes[0][i] * offsets_[i * ratio + child];
        }
      }
    });
  });
}

View Interpolator::extrapolated(const FieldSpec& spec, const View& coarse) {
  if (!spec.extrapolate) return coarse;
  Geometry grid = fine_;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    grid.spacing[axis] *= ratio_;
    grid.cells[axis] /= ratio_;
  }
  if (intersection(coarse.box, grid.domain()) == coarse.box) return coarse;
  const View amended = extrapolated_.reshape(coarse.box, coarse.variables);
  copy(coarse, coarse.box, amended, coarse.box.lower);
  spec.extrapolate(grid, amended);
  return amended;
}

void Interpolator::fill(const FieldSpec& spec, const View& parents, const View& fine, const Box& fine_cells) {
  const int dimensions = fine_.dimensions;
  const View coarse = ratio_ > 1 ? extrapolated(spec, parents) : parents;
  if (spec.outside >= 0) {
    const double* outside = coarse[spec.outside];
    if (std::all_of(outside, outside + coarse.plane(), [](double value) { return value > 0; })) {
      return amr::fill(fine, fine_cells, spec.blank);
    }
  }
  if (ratio_ == 1) return copy(coarse, fine_cells, fine, fine_cells.lower);
  // Whole families are made, so that the result does not depend on which children were asked for.
  const Box families = fine_cells.coarsened(ratio_, dimensions).refined(ratio_, dimensions);
  const View children = children_.reshape(families, spec.size());
  measure_offsets(families);
  for (int q = 0; q < spec.size(); ++q) {
    const double* values = coarse[q];
    if (std::all_of(values, values + coarse.plane(), [&](double value) { return value == *values; })) {
      std::fill_n(children[q], children.plane(), *values);
      continue;
    }
    const bool sloped = spec.variables[q].transport != Transport::passive;
    ratio_ == 2 ? interpolate<2>(coarse, children, q, sloped) : interpolate<4>(coarse, children, q, sloped);
  }

  physical_.resize(children.plane());
  spec.check(children.columns(), physical_.data());
  for (std::ptrdiff_t at = 0; at < children.plane(); ++at) {
    if (physical_[at] != 0) continue;
    const Box parent = single_cell(children.cell_at(at)).coarsened(ratio_, dimensions);
    for_each_cell(parent.refined(ratio_, dimensions), [&](const Index& child) {
      for (int q = 0; q < spec.size(); ++q) children(child, q) = coarse(parent.lower, q);
    });
  }
  copy(children, fine_cells, fine, fine_cells.lower);
}

namespace {

/// The weighted means of families that are `wide` cells along x, in so many rows.
template <int wide, int rows>
void average_row(const double* __restrict children, const std::array<std::ptrdiff_t, 16>& starts,
                 const double* __restrict weights, int length, double* __restrict parents) {
  for (int i = 0; i < length; ++i) {
    double mean = 0;
    for (int child = i * wide; child < (i + 1) * wide; ++child) {
      double column = children[child];
#pragma GCC unroll 16
      for (int row = 1; row < rows; ++row) column += children[starts[row] + child];
      mean += column * weights[child];
    }
    parents[i] = mean;
  }
}

template <int wide>
auto averager(int rows) {
  return rows == 1   ? average_row<wide, 1>
         : rows == 2 ? average_row<wide, 2>
         : rows == 4 ? average_row<wide, 4>
                     : average_row<wide, 16>;
}

}  // namespace

void average_down(const Geometry& fine_grid, int ratio, const View& fine, const View& coarse,
                  const Box& coarse_cells, int face_axis) {
  Index span{1, 1, 1};
  for (int axis = 0; axis < fine_grid.dimensions; ++axis) span[axis] = axis == face_axis ? 1 : ratio;
  const auto first_child = [&](Index cell) {
    for (int axis = 0; axis < 3; ++axis) {
      cell[axis] = axis == face_axis ? fine.box.lower[axis] : cell[axis] * span[axis];
    }
    return cell;
  };

  const int length = coarse_cells.size(0);
  std::array<double, largest_tile> weights{};
  const int start = first_child(coarse_cells.lower)[0];
  for (int i = 0; i < length * span[0]; i += span[0]) {
    double total = 0;
    for (int child = i; child < i + span[0]; ++child) total += fine_grid.weight(start + child);
    for (int child = i; child < i + span[0]; ++child) {
      weights[child] = fine_grid.weight(start + child) / (total * span[1] * span[2]);
    }
  }

  const int rows = span[1] * span[2];
  const auto average = span[0] == 1   ? averager<1>(rows)
                       : span[0] == 2 ? averager<2>(rows)
                                      : averager<4>(rows);
  const std::array<std::ptrdiff_t, 3> steps{1, fine.step(1), fine.step(2)};
  std::array<std::ptrdiff_t, 16> starts{};
  for (int row = 0; row < rows; ++row) starts[row] = row % span[1] * steps[1] + row / span[1] * steps[2];
  for (int q = 0; q < coarse.variables; ++q) {
    const double* children = &fine(first_child(coarse_cells.lower), q);
    double* parents = &coarse(coarse_cells.lower, q);
    for (int k = 0; k < coarse_cells.size(2); ++k) {
      for (int j = 0; j < coarse_cells.size(1); ++j) {
        average(children + j * span[1] * steps[1] + k * span[2] * steps[2], starts, weights.data(), length,
                parents + j * coarse.step(1) + k * coarse.step(2));
      }
    }
  }
}

}  // namespace ghostwave::amr
