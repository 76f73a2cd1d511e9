// The state that a region gives a fluid.
#include <fmt/format.h>

#include <cmath>

#include "fluid_module/participant/fluid.hpp"

namespace ghostwave::fluid {
namespace {

class RegionState {
 public:
  RegionState(const Fluid& fluid, const config::Section& region, int dimensions)
      : fluid_(fluid),
        region_(region),
        velocity_(coupling::read_velocity(region, dimensions)),
        reactant_fraction_(given("reactant_fraction", 1)),
        inert_fraction_(given("inert_fraction", 0)),
        density_(given("density", 1)),
        inert_density_(given("inert_density", 1)),
        pressure_(given("pressure", 0)) {
    const Ingredients& has = fluid.mixture().ingredients();
    if (!has.reaction && !always(reactant_fraction_, 1)) {
      region.refuse("reactant_fraction", "does not apply, as the material's model has no reaction");
    }
    if (!has.inert && !always(inert_fraction_, 0)) {
      region.refuse("inert_fraction", "does not apply, as the material's model has no inert phase");
    }
    require("pressure", true);
    require("density", !always(inert_fraction_, 1));
    require("inert_density", !always(inert_fraction_, 0));

    // A uniform state is checked now, before there is a grid.
    uniform_ = reactant_fraction_.is_constant() && inert_fraction_.is_constant() && density_.is_constant() &&
               inert_density_.is_constant() && pressure_.is_constant();
    if (uniform_) parcel_ = parcel_at({});
  }

  void operator()(const amr::Point& position, std::span<double> primitive) const {
    const amr::Point velocity{velocity_[0](position), velocity_[1](position), velocity_[2](position)};
    if (!std::isfinite(velocity[0] + velocity[1] + velocity[2]))
      refuse("velocity", "is not finite", position);
    fluid_.write_primitive(uniform_ ? parcel_ : parcel_at(position), velocity, primitive);
  }

 private:
  [[nodiscard]] config::Expression given(const char* key, double otherwise) const {
    return region_.has(key) ? region_.expression(key) : config::Expression(otherwise);
  }
  static bool always(const config::Expression& expression, double value) {
    return expression.is_constant() && expression({}) == value;
  }
  void require(const char* key, bool needed) const {
    if (needed && !region_.has(key))
      region_.refuse(key, fmt::format("a region of this fluid needs `{}`", key));
  }
  [[noreturn]] void refuse(const char* key, const std::string& cause, const amr::Point& at) const {
    region_.refuse(key,
                   uniform_ ? cause : fmt::format("{}, at ({:g}, {:g}, {:g})", cause, at[0], at[1], at[2]));
  }

  [[nodiscard]] Parcel<double> parcel_at(const amr::Point& position) const {
    const auto fraction = [&](const char* key, const config::Expression& expression) {
      const double value = expression(position);
      constexpr double rounding = 1e-12;
      if (!(std::abs(value - 0.5) <= 0.5 + rounding))
        refuse(key, fmt::format("is {:g}, outside 0 to 1", value), position);
      return std::clamp(value, 0.0, 1.0);
    };
    const auto mass = [&](const char* key, const config::Expression& expression, double volume,
                          const Phase& phase) {
      const double value = volume > 0 ? expression(position) : 1;
      if (!(value > 0) || std::isinf(value))
        refuse(key, fmt::format("is {:g}, but must be positive", value), position);
      if (volume > 0 && value > phase.densest && phase.eos->properties().ends_at_pole) {
        refuse(key,
               fmt::format("is {:g}, but the equation of state ends at {:g} kg/m³", value, phase.densest),
               position);
      }
      return volume * value;
    };
    const double z = fraction("inert_fraction", inert_fraction_);
    const double pressure = pressure_(position);
    if (!std::isfinite(pressure)) refuse("pressure", "is not finite", position);
    const Parcel<double> parcel = fluid_.mixture().at_pressure(
        {.mass = mass("density", density_, 1 - z, fluid_.mixture().main_phase()),
         .inert_mass = mass("inert_density", inert_density_, z, fluid_.mixture().inert_phase()),
         .inert_fraction = z,
         .reactant_fraction = fraction("reactant_fraction", reactant_fraction_)},
        pressure);

    const Thermodynamics<double> state = fluid_.mixture().at(parcel);
    const double modulus = state.modulus + (pressure - state.pressure) / state.slopes.xi;
    if (!(modulus > 0) || std::isinf(modulus)) {
      refuse("pressure",
             fmt::format("the state has no real sound speed: c² is {:g} m²/s² at {:g} Pa and {:g} kg/m³",
                         modulus / parcel.density(), pressure, parcel.density()),
             position);
    }
    if (pressure < state.cut_off) {
      refuse("pressure",
             fmt::format("is {:g} Pa, but the fluid cavitates at {:g} Pa (see `tensile_strength`)", pressure,
                         state.cut_off + 0.0),
             position);
    }
    constexpr double same_root = 1e-6;  // Far more than the closure's own tolerance.
    if (std::abs(state.pressure - pressure) > same_root * (std::abs(pressure) + modulus)) {
      refuse("reactant_fraction",
             "reactant and products have no stable equilibrium at this density and pressure", position);
    }
    return parcel;
  }

  Fluid fluid_;
  config::Section region_;
  std::array<config::Expression, 3> velocity_;
  config::Expression reactant_fraction_;
  config::Expression inert_fraction_;
  config::Expression density_;
  config::Expression inert_density_;
  config::Expression pressure_;
  bool uniform_ = false;
  Parcel<double> parcel_{};
};

}  // namespace

std::vector<config::Key> state_keys() {
  const auto key = [](const char* name, const char* meaning, const char* unit, config::Range range) {
    return config::Key{.name = name,
                       .meaning = meaning,
                       .kind = config::Kind::expression,
                       .unit = unit,
                       .range = range,
                       .optional = true};
  };
  return {key("density", "Of a fluid; with an inert phase, of the reactant and products alone.", "kg/m^3",
              config::positive),
          key("pressure", "Of a fluid.", "Pa", {}),
          coupling::velocity_key(),
          key("reactant_fraction", "The unburnt mass fraction λ (default: 1).", "", config::fraction),
          key("inert_fraction", "The inert phase's share of the volume (default: 0).", "", config::fraction),
          key("inert_density", "The inert phase's own density.", "kg/m^3", config::positive)};
}

coupling::InitialState Fluid::read_state(const config::Section& region, int dimensions) const {
  return RegionState(*this, region, dimensions);
}

}  // namespace ghostwave::fluid
