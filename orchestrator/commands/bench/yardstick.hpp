// Internal. The speed that benchmarks are measured against, in cell-steps a second on one core.
#pragma once

#include <string>

#include "orchestrator/case.hpp"

namespace ghostwave::commands {

/// Runs a program whose output ends with its speed. Throws config::InputError if it gives none.
double external_yardstick(const std::string& program);

/// The kernel of a 2D case's first material on one tile in cache: no halos, time-step control or output.
double own_yardstick(const Case& description);

}  // namespace ghostwave::commands
