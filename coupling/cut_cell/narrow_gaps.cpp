#include "coupling/cut_cell/narrow_gaps.hpp"

#include "coupling/cut_cell/neighbours.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// Whether a full cell lies within two steps, with no empty one before it.
bool reaches_full_cell(const double* fraction, std::ptrdiff_t step) {
  return fraction[step] == 1 || (fraction[step] > 0 && fraction[2 * step] == 1);
}

/// A dent in a surface lies between full cells too, but across it the fraction falls from full to empty.
bool is_in_gap(const MaterialTile& tile, std::ptrdiff_t at) {
  const double* fraction = tile.view[tile.layout.fraction] + at;
  const amr::Box reach = amr::single_cell(tile.view.cell_at(at)).grown(2, tile.grid.dimensions);
  const amr::Box inside = clip_to_grid(tile.grid, reach);
  bool is_enclosed = false;
  for (int axis = 0; axis < tile.grid.dimensions; ++axis) {
    const std::ptrdiff_t step = tile.view.step(axis);
    // Beyond a face of the grid a cell would see its own image.
    if (inside.size(axis) == reach.size(axis) && reaches_full_cell(fraction, -step) &&
        reaches_full_cell(fraction, step)) {
      is_enclosed = true;
    } else if (std::abs(fraction[step] - fraction[-step]) > 0.5) {
      return false;
    }
  }
  return is_enclosed;
}

}  // namespace

void convert_gaps_to_pores(const MaterialTile& tile, std::span<const double* const> fluid_shares) {
  double* fraction = tile.view[tile.layout.fraction];
  // A thinner layer passes on little force, and the residual of its pores' solve would heat it.
  constexpr double least_fraction = 0.01;
  std::vector<std::ptrdiff_t> gaps;
  (select_cells(tile, 0) & select_above(tile.view, fraction, least_fraction) &
   select_below(tile.view, fraction, 1))
      .for_each([&](std::ptrdiff_t at) {
        const auto is_present = [&](const double* other) { return other[at] > 0; };
        if (std::ranges::none_of(tile.other_fractions, is_present) &&
            std::ranges::none_of(fluid_shares, is_present) && is_in_gap(tile, at))
          gaps.push_back(at);
      });
  for (const std::ptrdiff_t at : gaps) {
    fraction[at] = 1;
    tile.view[tile.layout.porosity][at] = 1 - tile.view[tile.layout.fill][at];
  }
}

}  // namespace ghostwave::coupling::cut_cell
