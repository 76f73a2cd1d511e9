// Internal. The mean of an earlier run over a cell of the present grid.
#pragma once

#include <memory>
#include <span>

#include "coupling/problem/earlier_run/cells.hpp"
#include "coupling/problem/earlier_run/placement.hpp"

namespace ghostwave::coupling::earlier {

/// One material of an earlier run.
struct Source {
  std::shared_ptr<const Cells> cells{};
  Placement placement;
  int material = 0;       ///< The earlier run's index.
  amr::Point found_at{};  ///< In the earlier grid: the centre of a cell that it fills.
};

/// The part of a cell that the material fills. The file must have fills.
double average_fill(const Source& source, const amr::Point& centre, const amr::Point& size);

/// Writes the primitive state with the material's mean mass, momentum and energy over a cell, or at a point
/// if the size is zero. Where it has none, it takes that of the cells nearby. Throws config::InputError.
void average(const Source& source, const amr::Point& centre, amr::Point size, std::span<double> primitive);

}  // namespace ghostwave::coupling::earlier
