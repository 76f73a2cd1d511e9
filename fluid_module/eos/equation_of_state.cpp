#include "fluid_module/eos/equation_of_state.hpp"

namespace ghostwave::fluid {

config::Key cv_key() {
  return {.name = "cv",
          .meaning = "Specific heat at constant volume. Needed only where a temperature is.",
          .unit = "J/(kg K)",
          .range = config::positive,
          .optional = true};
}

config::Key reference_density_key() {
  return {.name = "density", .meaning = "Reference density.", .unit = "kg/m^3", .range = config::positive};
}

config::Key gruneisen_key() {
  return {.name = "gruneisen", .meaning = "Grüneisen coefficient.", .range = config::positive};
}

config::Key tensile_strength_key() {
  return {.name = "tensile_strength",
          .meaning = "The tension at which the fluid cavitates.",
          .unit = "Pa",
          .range = config::non_negative,
          .fallback = "0"};
}

PhaseProperties read_phase_properties(const config::Section& list) {
  const auto given = [&](const char* key) { return list.has(key) ? list.real(key) : 0.0; };
  return {.cv = given("cv"),
          .reference_density = given("density"),
          .tensile_strength = given("tensile_strength")};
}

}  // namespace ghostwave::fluid
