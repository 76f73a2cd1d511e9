// Internal. A fluid's pressure acts on the area vectors of the last remap, while a solid's stress acts on the
// present ones. Left so, a body under pressure would spin up. This is the force of the pressure on their
// difference.
#pragma once

#include "coupling/cut_cell/wall_geometry.hpp"

namespace ghostwave::coupling::cut_cell {

/// To first order in the displacements d, the area vector of node n changes by Σ d_m × K_nm, with K_nm = ∫
/// ∇N_n × ∇N_m dV. That is antisymmetric, sums to zero over m, and vanishes away from the surface. So the
/// forces -p_nm (d_n + d_m) × K_nm conserve momentum, and are exact for a uniform pressure.
class FollowerLoad {
 public:
  void build(std::span<const MaterialTile> bodies, const WallGeometry& geometry);

  /// `pressures` has an entry for each WallCell.
  void set_pressures(const WallGeometry& geometry, std::span<const double> pressures);

  struct Load {
    Vector3 force{};
    double power = 0;          ///< What the pairs pass to the node, each at its own velocity.
    Vector3 exterior_force{};  ///< At a face of the grid the surface goes on outside, and pulls with this.
  };
  /// On WallNode number `index`, in the middle of a step.
  [[nodiscard]] Load compute(const MaterialTile& body, const WallNode& node, int index, double dt) const;

 private:
  struct Pair {
    std::ptrdiff_t shift = 0;   ///< To the other node.
    Vector3 coefficient{};      ///< K
    unsigned shared_cells = 0;  ///< A bit for each of WallNode::corners whose cell has both nodes.
    double pressure = 0;
  };

  template <int D>
  void add_pairs(const MaterialTile& body, const WallNode& node);

  std::vector<Pair> pairs_;
  std::vector<std::size_t> ends_;  ///< Of each node's pairs.
};

}  // namespace ghostwave::coupling::cut_cell
