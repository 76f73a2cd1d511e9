#pragma once

#include "amr/grid/box.hpp"
#include "coupling/fields.hpp"

namespace ghostwave::coupling {

/// One half of an exact 1D Riemann problem: the self-similar waves that run into a uniform state when the
/// traction (σxx, σxy, σxz) behind them is given. A fluid reads σxx = -p alone.
class ExactWaves {
 public:
  virtual ~ExactWaves() = default;

  /// The state behind all the waves.
  [[nodiscard]] virtual field::Values star(const amr::Point& traction) const = 0;

  /// The state at x/t = `speed`, which lies on this side of the contact.
  [[nodiscard]] virtual field::Values sample(const amr::Point& traction, double speed) const = 0;

  /// The state ahead of all the waves.
  [[nodiscard]] virtual field::Values initial() const = 0;
};

}  // namespace ghostwave::coupling
