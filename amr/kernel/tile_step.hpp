// What the grid hands to a model to advance one tile, and what it gets back.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "amr/grid/geometry.hpp"
#include "amr/grid/view.hpp"
#include "amr/kernel/sweep_model.hpp"

namespace ghostwave::amr {

/// The halo that a sweep reads: two cells for the scheme, and one more so that two tiles agree on whether
/// their shared face must be redone at first order.
inline constexpr int sweep_halo = 3;

/// What a sweep does with a cell. Held as doubles, so that they load as vectors.
namespace role {
inline constexpr double frozen = 0;     ///< Read, never written.
inline constexpr double auxiliary = 1;  ///< A ghost or a covered cell: advanced, and put back if that fails.
inline constexpr double real = 2;
}  // namespace role

/// A patch of faces whose fluxes are wanted. Face `i` is the lower face of cell `i`.
struct FluxTap {
  int axis = 0;
  View sum{};  ///< Gains dt times each variable's flux and, in its last variable, dt times the face velocity.
};

/// Where the sweeps leave what passes each face of the cells that they advance. Face `i` is the lower face of
/// cell `i`.
struct FaceRecord {
  std::span<const int> variables{};  ///< Those whose fluxes are wanted.
  /// For each axis, shaped like the state: a plane for each of those fluxes, then one for the face's normal
  /// velocity.
  std::array<View, 3> faces{};
};

struct TileStep {
  View state{};  ///< The interior and a filled halo. The step leaves the halo stale.
  Box interior{};
  const double* roles = nullptr;  ///< One plane shaped like `state`; null if every cell is real.
  Geometry geometry{};
  double dt = 0;
  bool reversed = false;   ///< Sweep z, y, x in place of x, y, z.
  bool vectorised = true;  ///< False runs the scalar path.
  std::span<const FluxTap> taps{};
  /// Given for a body that has a surface here. Its frozen cells then hold nothing of use, so a sweep takes
  /// each to be like the cells beside it that it advances.
  const FaceRecord* record = nullptr;
  /// If given, it must be called before the sweep along each axis, with the cells that this will advance. It
  /// sets the halo beyond the faces of the grid, which the earlier sweeps have changed.
  const std::function<void(int axis, const Box& cells)>* before_sweep = nullptr;
};

struct StepReport {
  /// The largest signal speed over cell size, in real cells, after the step (1/s).
  double crossing_rate = 0;
  long long repairs = 0;               ///< Real cells that needed a fallback.
  std::optional<Index> failed_cell{};  ///< A real cell that no fallback saved. It keeps its last good state.
  std::array<long long, most_interventions> interventions{};  ///< Real cells, for each Settled::intervened.
};

}  // namespace ghostwave::amr
