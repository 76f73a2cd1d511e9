// Internal. How one sweep of the remap divides each displaced cell among itself and its two neighbours.
#pragma once

#include "amr/kernel/parallel_for.hpp"
#include "coupling/cut_cell/faces.hpp"
#include "coupling/totals/tally.hpp"

namespace ghostwave::coupling::cut_cell {

/// A volume fraction this near to 0 or 1 differs from it by rounding errors. No smaller piece leaves a cell.
inline constexpr double negligible_fraction = 1e-13;

/// A cell with a smaller fraction has no slopes, and gives none to its neighbours.
inline constexpr double min_sloped_fraction = 0.11;

/// The pieces go to the lower neighbour, stay, and go to the upper neighbour.
inline constexpr int piece_count = 3;

namespace piece {
enum Component : int {
  swept = 0,                        ///< By the cell's lower face.
  cell_centroid = 1,                ///< Of the material, along the sweep's axis, in cells.
  share = 2,                        ///< For each piece: its slab's part of the whole cell.
  volume = share + piece_count,     ///< For each piece, with pores.
  centroid = volume + piece_count,  ///< For each piece, D coordinates in cells.
};
}  // namespace piece

class DonorPieces {
 public:
  /// Finds the pieces of the tile's cells and of one layer about them along `axis`. The cells beyond an open
  /// face get the piece that enters.
  void divide(const MaterialTile& tile, int axis, Tally& tally);

  [[nodiscard]] amr::Columns get_columns() { return values_.get_columns(); }
  /// They cover each cell that gives or takes matter, and the neighbours of each that takes.
  [[nodiscard]] std::span<const amr::Run> get_donors() const { return donors_; }

 private:
  void divide_full_cells(const MaterialTile& tile, int axis, Tally& tally);
  void divide_cut_cells(const MaterialTile& tile, int axis);
  void divide_cut_cell(const MaterialTile& tile, int axis, const amr::Index& cell, const Plane& plane,
                       const RadialWeight& weight, double density);
  void close_faces(const MaterialTile& tile, int axis);
  void add_entering_pieces(const MaterialTile& tile, int axis);

  amr::ScratchField values_;
  amr::ScratchField
      outflows_;  ///< Through each cell's lower and upper face, then the two ends of what stays.
  std::vector<amr::Run> donors_;
  std::vector<amr::Run> faces_;
};

}  // namespace ghostwave::coupling::cut_cell
