// Internal.
#pragma once

#include "amr/hierarchy/hierarchy.hpp"
#include "coupling/scheme/storage.hpp"

namespace ghostwave::coupling {

/// The base steps between regrids.
int regrid_interval(const Problem& problem);

/// How many cells beyond its surface a level stores a material.
int storage_margin(const Problem& problem, int level);

/// How many of its cells a level above the base keeps on each side of an interface.
int interface_margin(const Problem& problem, int level);

/// For each material that lies wholly on the finest level, the slots that must hold it. It may be empty.
using BodySlots = std::vector<amr::SlotSet>;

/// Decides which tiles exist and which materials they hold. Interfaces stay on the finest level, and each
/// participant's sensors ask for the rest. Every call is collective.
class Regridder {
 public:
  Regridder(const Problem& problem, amr::Hierarchy& hierarchy);

  /// The layout for the initial geometry and for whatever the grid already holds. It has no owners.
  amr::Layout initial_layout(const BodySlots& body_slots = {});

  /// The layout for the present solution, whose halos must be filled. It has no owners.
  amr::Layout next_layout(const BodySlots& body_slots = {});

 private:
  /// What one rank tells the others about a slot.
  struct Demand {
    enum Kind : int { refine, reaches, fills };
    Kind kind = refine;
    int material = 0;
    int level = 0;
    amr::Index slot{};
    auto operator<=>(const Demand&) const = default;
  };
  using Slots = std::vector<amr::SlotSet>;  ///< By level.

  /// What one thread has found on its tiles, and its scratch.
  struct Survey {
    std::vector<Demand> demands;
    amr::Block sensors;
  };

  void survey(int level, const std::function<void(const Body&, Survey&)>& look);
  void demand(Demand::Kind kind, int material, int level, const amr::Box& cells, Survey& found) const;
  void demand_by_sensors(int level, const Body& body, Survey& found) const;
  void demand_by_surface(const Body& body, Survey& found) const;
  void demand_by_filling(int level, const Body& body, Survey& found) const;
  void refine_surfaces(int level, const amr::Index& slot, Slots& wanted) const;
  [[nodiscard]] bool inherits(const Slots& filled, int level, amr::Index slot) const;
  void pass_to_parents(Slots& slots) const;
  std::vector<Demand> share_demands();
  [[nodiscard]] amr::Layout nest(Slots required, const BodySlots& body_slots) const;
  static void add_body(const amr::SlotSet& slots, amr::Layout& layout);

  const Problem& problem_;
  amr::Hierarchy& hierarchy_;
  const amr::GridPlan& plan_;
  std::vector<amr::Lattice> lattices_;
  std::vector<Survey> surveys_;
};

}  // namespace ghostwave::coupling
