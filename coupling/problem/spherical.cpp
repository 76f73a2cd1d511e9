#include "coupling/problem/spherical.hpp"

#include <fmt/format.h>

#include <cmath>

namespace ghostwave::coupling {

void require_spherical(const Material& material, const config::Section& region) {
  if (!material.traits.spherical)
    region.refuse("", fmt::format("the model of '{}' does not support spherical grids", material.name));
}

InitialState spherical_state(InitialState state, const Material& material, const config::Section& region) {
  require_spherical(material, region);
  return [state = std::move(state), material, region](const amr::Point& position,
                                                      std::span<double> primitive) {
    state(position, primitive);
    if (primitive[1] != 0 || primitive[2] != 0)
      region.refuse("velocity", "must lie along the radius, x, on a spherical grid");
    if (!material.nature().has_strength || material.traits.rigid) return;
    const field::Values values = material.fields(material.stored({primitive.begin(), primitive.end()}));
    double uneven = std::abs(values[field::stress_yy] - values[field::stress_zz]);
    for (const int shear : {field::stress_xy, field::stress_xz, field::stress_yz})
      uneven += std::abs(values[shear]);
    constexpr double rounding = 1e-12;  // Of the modulus.
    if (uneven > rounding * values[field::density] * values[field::sound_speed] * values[field::sound_speed])
      region.refuse("deformation", "must stretch y and z alike, with no shear, on a spherical grid");
  };
}

}  // namespace ghostwave::coupling
