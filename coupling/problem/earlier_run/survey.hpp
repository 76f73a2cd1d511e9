// Internal. Where the materials of an earlier run lie, in its own grid.
#pragma once

#include <optional>
#include <vector>

#include "amr/files/saved_fields.hpp"
#include "coupling/shapes/shape.hpp"

namespace ghostwave::coupling::earlier {

struct Presence {
  int material = 0;       ///< The earlier run's index.
  amr::Point found_at{};  ///< The centre of a cell that it fills.
  Shape shape{};
  double fragments = 0;  ///< The part of its volume that lies away from the cells that show it.
};

/// Each material that fills a cell. Throws amr::FileError.
std::vector<Presence> survey(const amr::SavedFields& file, int materials);

}  // namespace ghostwave::coupling::earlier
