// Internal.
#pragma once

#include "coupling/interventions.hpp"
#include "coupling/totals/inflow.hpp"

namespace ghostwave::coupling {

/// What one thread has done. Tallies are added as integers, so their sum does not depend on who did what.
struct Tally {
  explicit Tally(std::size_t materials) : interventions(materials), inflow(materials) {}

  Interventions interventions;
  Inflow inflow;
  long long cell_updates = 0;
  long long repairs = 0;
};

}  // namespace ghostwave::coupling
