// Internal. All that the numerics of a surface need to know about the kind of material behind it.
#pragma once

#include "coupling/participant.hpp"

namespace ghostwave::coupling {

struct Nature {
  /// Whether its surface bears a shear traction, and holds together in tension.
  bool has_strength = false;

  /// Whether it rests under gravity by its pressure alone, flows into any corner, and goes on beyond an open
  /// edge.
  bool flows = false;

  /// Where two materials claim the same room, the one with less of this gives way.
  int precedence = 0;

  /// Of its first density. A grid smears the tail of a gas or a vapour in vacuum and heats it, so its end
  /// would speed up without limit. Under `level_set`, a surface stays put where it is thinner than this.
  double spent_fraction = 0;
};

inline constexpr Nature fluid_nature{.flows = true, .spent_fraction = 1e-5};

inline constexpr Nature solid_nature{
    .has_strength = true,
    .precedence = 1,
    // Its deformation is lost in rounding at a millionth of its density, so its vapour stops sooner.
    .spent_fraction = 1e-4};

inline constexpr Nature rigid_nature = [] {
  Nature nature = solid_nature;
  nature.precedence = 2;
  nature.spent_fraction = 0;
  return nature;
}();

/// What a participant's own declaration comes to.
inline const Nature& nature_of(const Traits& traits) {
  return traits.rigid ? rigid_nature : traits.solid ? solid_nature : fluid_nature;
}

}  // namespace ghostwave::coupling
