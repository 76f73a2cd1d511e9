// Internal. One material on one tile, as the ghost fluid method sees it.
#pragma once

#include "amr/kernel/cell_set.hpp"
#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling {

using amr::CellSet;
using amr::Lanes;

/// Level sets are signed distances counted in cells, negative inside, so all these widths are in cells too.
namespace band {
inline constexpr double far = 6;           ///< Level sets are cut off here.
inline constexpr double extended = 3.5;    ///< Level sets move with the surface this far from it.
inline constexpr double sampled = 3;       ///< Cells this near the surface give its velocity.
inline constexpr double touching = 0.001;  ///< Surfaces nearer than this are in contact.
inline constexpr double least = 1e-9;  ///< No level set is nearer zero than this, so each cell has a side.
}  // namespace band

/// The values of a body's `bond` plane. During a step it is positive in the ghost cells that have a state.
/// Between steps it is `none`.
namespace bond {
inline constexpr double none = 0;
inline constexpr double inside = 0.25;  ///< Real when the step began. Marked only as the level set moves.
inline constexpr double spent = 0.5;    ///< The nearest surface ends a fluid's tail in vacuum, and stays put.
inline constexpr double free = 1;  ///< The nearest surface faces vacuum, or is parting from its neighbour.
constexpr double with(int material) { return 2.0 + material; }
}  // namespace bond

/// What a case with interfaces stores after the participant's own variables.
namespace plane {
enum Index : int {
  level_set,
  bond,
  fill,  ///< The cell holds this many times its stored state. Only `cut_cell` has it.
};
}  // namespace plane

/// A fill this near to 1 differs from it by rounding alone.
inline constexpr double fill_rounding = 1e-13;

struct Body {
  int material = 0;
  const Material* properties = nullptr;
  amr::View view{};
  amr::Box interior{};
  int dimensions = 1;

  [[nodiscard]] const Participant& participant() const { return *properties->participant; }
  [[nodiscard]] const Nature& nature() const { return properties->nature(); }
  [[nodiscard]] int variables() const { return properties->variables(); }
  [[nodiscard]] bool has_level_set() const { return properties->has_level_set; }
  [[nodiscard]] double* level_set() const { return view[variables() + plane::level_set]; }
  [[nodiscard]] double* bonds() const { return view[variables() + plane::bond]; }
  [[nodiscard]] double* fills() const { return view[variables() + plane::fill]; }

  /// Whether a cell is real, or a ghost that the step advances.
  [[nodiscard]] bool is_active(std::ptrdiff_t at) const {
    return level_set()[at] <= 0 || bonds()[at] > bond::none;
  }

  /// The cells of the interior, and of so many layers of the halo.
  [[nodiscard]] CellSet cells(int layers = 0) const { return {view, interior.grown(layers, dimensions)}; }

  /// These three take in the whole halo.
  [[nodiscard]] CellSet real_cells() const {
    return CellSet::picked(view,
                           [level = level_set()](const Lanes& l) { return l.load(level) <= Lanes::V(0.0); });
  }
  [[nodiscard]] CellSet active_cells() const {
    return CellSet::picked(view, [level = level_set(), bonded = bonds()](const Lanes& l) {
      return l.load(level) <= Lanes::V(0.0) || l.load(bonded) > Lanes::V(bond::none);
    });
  }
  [[nodiscard]] CellSet cells_within(double distance) const {
    return CellSet::picked(view, [level = level_set(), distance](const Lanes& l) {
      return amr::simd::abs(l.load(level)) < Lanes::V(distance);
    });
  }

  /// These need Traits::conserved. `carried` is the plane of momentum (0 to 2) or energy (3).
  [[nodiscard]] double density(std::ptrdiff_t at) const {
    double sum = 0;
    for (const int mass : properties->conserved().masses) sum += view[mass][at];
    return sum;
  }
  [[nodiscard]] GHOSTWAVE_INLINE Lanes::V density(const Lanes& lanes) const {
    Lanes::V sum(0.0);
    for (const int mass : properties->conserved().masses) sum = sum + lanes.load(view[mass]);
    return sum;
  }
  [[nodiscard]] double* carried(int kind) const { return view[properties->carried(kind)]; }
  [[nodiscard]] double velocity(std::ptrdiff_t at, int axis) const { return carried(axis)[at] / density(at); }

  /// Copies the participant's variables of some cells into a batch.
  template <class Offsets>
  amr::Columns gather(const Offsets& cells, amr::Table& table) const {
    const amr::Columns batch = table.reshape(variables(), static_cast<int>(cells.size()));
    for (int q = 0; q < variables(); ++q) {
      const double* plane = view[q];
      double* column = batch[q];
      for (const auto at : cells) *column++ = plane[at];
    }
    return batch;
  }
};

/// Calls `visit(offset)`, in order, for each cell of a box that `test(Lanes)` picks.
template <class Test, class Visit>
void for_each_picked(const amr::View& view, const amr::Box& box, Test&& test, Visit&& visit) {
  CellSet::picked(view, box, test).for_each(visit);
}

}  // namespace ghostwave::coupling
