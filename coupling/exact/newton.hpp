// Internal. A damped Newton iteration in up to three unknowns, for the exact solvers.
#pragma once

#include <functional>

#include "amr/grid/box.hpp"

namespace ghostwave::coupling {

struct NewtonProblem {
  /// May return NaN, or throw std::domain_error, where it is not defined.
  std::function<amr::Point(const amr::Point&)> residual{};
  int unknowns = 3;       ///< The leading entries of the argument and of the residual that count.
  double probe = 0;       ///< The step of the finite differences.
  double tolerance = 0;   ///< The residual to aim for.
  double acceptable = 0;  ///< The residual that will do once no step reduces it.
};

/// Throws std::domain_error if it finds no root.
amr::Point find_root(const NewtonProblem& problem, amr::Point guess);

}  // namespace ghostwave::coupling
