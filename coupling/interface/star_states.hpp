// Internal.
#pragma once

#include <span>

#include "coupling/interface/mixed_riemann.hpp"
#include "coupling/interface/probes.hpp"
#include "coupling/interventions.hpp"

namespace ghostwave::coupling {

/// A ghost cell that shares a corner with a real one, and the point of the surface that is nearest to it.
struct Seed {
  std::ptrdiff_t at = 0;
  bool in_interior = false;
  Vector3 surface{};  ///< From the cell's centre, in cells.
  double bond = bond::free;
};

/// One body's seeds on a tile and one cell beyond. Each has a primitive star state.
struct Seeds {
  std::vector<Seed> cells;
  amr::Table stars;
};

/// Solves the mixed Riemann problem at the surface, for each seed.
class StarStates {
 public:
  StarStates(const Problem& problem, Interventions& interventions);

  /// `bodies` are those near a surface on one tile, with filled halos. Returns the fastest signal at their
  /// surfaces, over the cell size (1/s).
  double solve(std::span<const Body> bodies);

  [[nodiscard]] const Seeds& seeds(int body) const { return parts_[body].seeds; }

 private:
  /// The seeds of one body that face the same neighbour.
  struct Group {
    std::vector<int> seeds;
    std::vector<Vector3> normals;
    std::vector<int> unturned;  ///< Its points that lie midway between surfaces, and so have no normal.
    Probes own;
    Probes other;
  };
  struct Part {
    Seeds seeds;
    std::vector<Group> groups;  ///< For each body on the tile, then for vacuum.
  };

  void classify(std::span<const Body> bodies, int index, const Neighbourhood& around, Seed& seed);
  void solve_group(std::span<const Body> bodies, int index, int beyond);
  void keep_stars(const Body& body, Part& part, const Group& group, amr::ConstColumns probed,
                  double contact_bond);

  const Problem& problem_;
  Interventions& interventions_;
  amr::Geometry grid_;
  MixedRiemann riemann_;
  std::vector<double> spent_densities_;  ///< For each material.
  std::vector<Part> parts_;
  std::vector<std::pair<double, int>> candidates_;
  amr::Table stored_;
  std::vector<double> physical_;
  double crossing_rate_ = 0;
};

}  // namespace ghostwave::coupling
