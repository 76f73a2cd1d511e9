// Internal.
#pragma once

#include "coupling/scheme/level_stepper.hpp"
#include "coupling/scheme/regridder.hpp"
#include "coupling/scheme/scheme.hpp"

namespace ghostwave::coupling {

/// Eulerian sweeps on levels that each take their own steps (Berger and Colella 1989). A coupling method may
/// replace the step of the finest level.
class SubcyclingScheme : public Scheme {
 public:
  /// Starts with an empty grid.
  SubcyclingScheme(const Problem& problem, double cfl, MPI_Comm communicator);

  void step(double end_time, const Observer& observe) override;
  void fill_halos() override;

 protected:
  struct LevelStep {
    double reached = 0;
    double crossing_rate = 0;  ///< This rank's, afterwards.
  };

  /// As LevelStepper::couple.
  virtual double couple_level(int level, double time, double horizon);
  /// Advances a level from `time`, to `end` at the latest.
  virtual LevelStep advance_level(int level, double time, double end, bool is_reversed);
  /// Returns false if nothing changes.
  virtual bool adopt_next_layout();

  [[nodiscard]] std::vector<const Tally*> list_tallies() override;

  /// Lays out the initial grid. Throws on every rank if `paint` throws config::InputError on one.
  void paint_levels(const amr::Hierarchy::Painter& paint, const BodySlots& body_slots = {});
  void move_rigid_bodies(double from, double to);
  double measure_crossing_rate();

  Regridder regridder_;
  LevelStepper stepper_;
  bool halos_filled_ = false;

 private:
  /// A level's part in the step of the level below it.
  struct Interval {
    double start = 0;
    double end = 0;
    bool halos_filled = false;
  };

  double step_level(int level, double time, const Interval& interval, const Observer& observe);
  double choose_step(int level, double time, double end, double star_rate);
  void conclude_step();
  void regrid();

  std::vector<double> rates_;  ///< This rank's latest crossing rate on each level, in base cells.
};

}  // namespace ghostwave::coupling
