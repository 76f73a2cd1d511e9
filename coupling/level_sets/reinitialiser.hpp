// Internal.
#pragma once

#include "coupling/level_sets/surface_motion.hpp"

namespace ghostwave::coupling {

/// Restores a level set's distance property over a tile and its inner halo, and changes no sign. Near the
/// surface it acts only on a distorted slope, so a body in rigid motion is left alone.
class Reinitialiser {
 public:
  void apply(const Body& body);

 private:
  MovedLevels relaxed_;
};

}  // namespace ghostwave::coupling
