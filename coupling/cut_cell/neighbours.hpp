// Internal. The 3^D cells about a cell, and sets of cells.
#pragma once

#include "amr/kernel/cell_set.hpp"
#include "coupling/cut_cell/fields.hpp"

namespace ghostwave::coupling::cut_cell {

struct Neighbour {
  std::ptrdiff_t shift = 0;
  Vector3 position{};  ///< In cells.
  unsigned faces = 0;  ///< Bit 2 axis + side is set for each face of the cell that it lies beyond.
};

/// In memory order, with the cell itself in the middle.
inline std::vector<Neighbour> list_neighbours(const amr::View& view, int dimensions) {
  std::vector<Neighbour> neighbours;
  amr::for_each_cell(amr::single_cell({}).grown(1, dimensions), [&](const amr::Index& step) {
    neighbours.push_back({step[0] + step[1] * view.step(1) + step[2] * view.step(2),
                          {1.0 * step[0], 1.0 * step[1], 1.0 * step[2]}});
    for (int axis = 0; axis < dimensions; ++axis)
      neighbours.back().faces |= step[axis] == 0 ? 0 : 1U << (2 * axis + (step[axis] > 0 ? 1 : 0));
  });
  return neighbours;
}

/// The image of a neighbour that lies beyond the grid. `cell_volume` points to the cell's entry, and is zero
/// there.
inline Neighbour reflect_into_grid(const amr::View& view, const double* cell_volume, Neighbour neighbour) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto shift = static_cast<std::ptrdiff_t>(neighbour.position[axis]) * view.step(axis);
    if (cell_volume[shift] > 0) continue;
    neighbour.shift -= shift;
    neighbour.position[axis] = 0;
    neighbour.faces &= ~(3U << 2 * axis);
  }
  return neighbour;
}

/// The cells of a view in which a value is above, or below, a threshold.
inline amr::CellSet select_above(const amr::View& view, const double* values, double threshold) {
  return amr::CellSet::picked(
      view, [=](const amr::Lanes& lanes) { return lanes.load(values) > amr::Lanes::V(threshold); });
}
inline amr::CellSet select_below(const amr::View& view, const double* values, double threshold) {
  return amr::CellSet::picked(
      view, [=](const amr::Lanes& lanes) { return lanes.load(values) < amr::Lanes::V(threshold); });
}

inline amr::CellSet select_nonzero(const amr::View& view, const double* values) {
  return amr::CellSet::picked(
      view, [=](const amr::Lanes& lanes) { return lanes.load(values) != amr::Lanes::V(0.0); });
}

/// A tile's cells, with `layer_count` layers of halo, that are not beyond a face of the grid.
inline amr::CellSet select_cells(const MaterialTile& tile, int layer_count) {
  return {tile.view, clip_to_grid(tile.grid, tile.get_cells(layer_count))};
}

/// A volume fraction this near to 0 or 1 is taken to be that.
inline constexpr double fraction_rounding = 1e-12;

/// A layer of thickness h cells, between two surfaces, is damped at a rate of 2 c / (h Δx), and an explicit
/// step is stable only if h exceeds the Courant number. A part of a fluid that nowhere fills this much of a
/// cell shows the others a smaller area, which keeps that rate bounded.
inline constexpr double resolved_fraction = 0.9;

/// That factor for a cell, from the largest of its neighbours' fractions.
template <class Fraction>
double compute_area_factor(std::span<const Neighbour> neighbours, Fraction&& get_fraction) {
  double largest = get_fraction(0);
  for (const Neighbour& neighbour : neighbours) {
    if (largest >= resolved_fraction) return 1;
    largest = std::max(largest, get_fraction(neighbour.shift));
  }
  return std::min(largest * largest / (resolved_fraction * resolved_fraction), 1.0);
}

}  // namespace ghostwave::coupling::cut_cell
