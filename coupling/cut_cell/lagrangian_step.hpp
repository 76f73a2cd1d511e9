// Internal. The cell-centred Lagrangian Godunov step of one material on one tile: see docs/cut-cells.md.
#pragma once

#include <optional>

#include "coupling/cut_cell/cell_geometry.hpp"
#include "coupling/totals/tally.hpp"

namespace ghostwave::coupling::cut_cell {

/// The components of a material's nodal solution.
namespace nodal {
enum Component : int {
  velocity = 0,   ///< Three.
  impedance = 3,  ///< The force that a unit change of the velocity takes. Zero where the material is absent.
  heating = 4,    ///< The power that contacts dissipate into the material, for each unit of impedance.
  /// Of the cell, and only in a tile at a face of the grid: the first Piola stress at the half step, in three
  /// rows of D.
  stress = 5,
};
}  // namespace nodal

/// What limits the next step. Each is a maximum.
struct StepLimits {
  double crossing_rate = 0;  ///< The Courant number over the time step (1/s).
  double displacement = 0;   ///< Of any node after one more such step, in cells.
  double travel_rate = 0;    ///< The speed of any node, in cells (1/s).

  void include(const StepLimits& other) {
    crossing_rate = std::max(crossing_rate, other.crossing_rate);
    displacement = std::max(displacement, other.displacement);
    travel_rate = std::max(travel_rate, other.travel_rate);
  }
};

/// A node may move this many cells in a step, for each unit of the Courant number. Two that approach each
/// other then leave a cell a fifth of its width.
inline constexpr double max_displacement_per_step = 0.4;

/// The kernels of a step, in order, with the scratch that passes between them.
class LagrangianStep {
 public:
  /// 1. Each corner force is linear in the velocity of its node.
  void compute_corner_forces(const MaterialTile& tile, const ActiveRuns& runs, double dt);

  /// 2. Their balance at each node gives the velocity of the material against vacuum. The caller may then
  /// impose boundaries and contacts on `get_nodal_solution`.
  void solve_free_nodes(const MaterialTile& tile, const ActiveRuns& runs);
  [[nodiscard]] amr::Columns get_nodal_solution() { return nodes_.get_columns(); }

  /// 3. The nodal velocities strain the cells, do the work and move the surface. Returns the offset of a cell
  /// whose state is no longer physical, if there is one.
  std::optional<std::ptrdiff_t> apply_nodal_velocities(const MaterialTile& tile, const ActiveRuns& runs,
                                                       double dt, StepLimits& limits, Tally& tally);

 private:
  amr::ScratchField corners_;
  amr::ScratchField nodes_;
  amr::Table batch_;
};

/// Writes the sound speeds of states that a remap or the initial conditions have set. Returns the crossing
/// rate.
///
/// A trace of matter between the nodes of heavier cells cannot escape their work, and would heat without
/// limit. One that has grown hot is parked: it keeps its place and state, and has a sound speed of zero,
/// until a remap adds to it.
double compute_sound_speeds(const MaterialTile& tile, Tally& tally);

}  // namespace ghostwave::coupling::cut_cell
