// The whole ghostwave program with one more model, `isothermal`. It couples to every other with no pair code.
#include "amr/kernel/sweep.hpp"
#include "isothermal_scheme.hpp"
#include "orchestrator/command_line.hpp"

using namespace ghostwave;
using isothermal::density;
using isothermal::energy;

namespace {

class IsothermalGas final : public coupling::Participant {
 public:
  explicit IsothermalGas(double sound_speed) : scheme_{sound_speed} {}

  [[nodiscard]] coupling::Traits traits() const override {
    return {.variables = {{.name = "momentum_x", .odd_axes = 1},
                          {.name = "momentum_y", .odd_axes = 2},
                          {.name = "momentum_z", .odd_axes = 4},
                          {.name = "density"},
                          {.name = "energy"}},
            .sensors = 1,
            .conserved = coupling::Conserved{.masses = {density}, .momentum = 0, .energy = energy}};
  }

  [[nodiscard]] coupling::InitialState read_state(const config::Section& region,
                                                  int dimensions) const override {
    if (!region.has("density")) region.refuse("", "an isothermal gas needs a density");
    return [region, given = region.expression("density"),
            velocity = coupling::read_velocity(region, dimensions)](const amr::Point& position,
                                                                    std::span<double> primitive) {
      for (int axis = 0; axis < 3; ++axis) primitive[axis] = velocity[axis](position);
      primitive[density] = given(position);
      primitive[energy] = 0;
      if (!(primitive[density] > 0)) region.refuse("density", "must be positive everywhere");
    };
  }

  void to_primitive(amr::ConstColumns stored, amr::Columns primitive) const override {
    for (int i = 0; i < stored.count; ++i) {
      for (int axis = 0; axis < 3; ++axis) primitive[axis][i] = stored[axis][i] / stored[density][i];
      primitive[density][i] = stored[density][i];
      primitive[energy][i] = stored[energy][i];
      for (int axis = 0; axis < 3; ++axis) primitive[energy][i] -= 0.5 * stored[axis][i] * primitive[axis][i];
    }
  }

  void to_stored(amr::ConstColumns primitive, amr::Columns stored) const override {
    for (int i = 0; i < primitive.count; ++i) {
      for (int axis = 0; axis < 3; ++axis) stored[axis][i] = primitive[axis][i] * primitive[density][i];
      stored[density][i] = primitive[density][i];
      stored[energy][i] = primitive[energy][i];
      for (int axis = 0; axis < 3; ++axis) stored[energy][i] += 0.5 * stored[axis][i] * primitive[axis][i];
    }
  }

  void check(amr::ConstColumns stored, double* physical) const override {
    for (int i = 0; i < stored.count; ++i) {
      physical[i] = scheme_.is_physical<double>(
                        {stored[0][i], stored[1][i], stored[2][i], stored[density][i], stored[energy][i]})
                        ? 1
                        : 0;
    }
  }

  void observe(amr::ConstColumns stored, amr::Columns fields) const override {
    namespace field = coupling::field;
    const double c = scheme_.sound_speed;
    for (int i = 0; i < stored.count; ++i) {
      for (int column = 0; column < field::count; ++column) fields[column][i] = std::nan("");
      fields[field::density][i] = stored[density][i];
      fields[field::pressure][i] = c * c * stored[density][i];
      fields[field::sound_speed][i] = c;
      fields[field::total_energy][i] = stored[energy][i];
      for (int axis = 0; axis < 3; ++axis) {
        fields[field::velocity_x + axis][i] = stored[axis][i] / stored[density][i];
        fields[field::stress_xx + axis][i] = -fields[field::pressure][i];
        fields[field::stress_xy + axis][i] = 0;
      }
    }
  }

  /// Refines where the density jumps by 5%.
  void sense(amr::ConstColumns stored, amr::Columns sensors) const override {
    for (int i = 0; i < stored.count; ++i) sensors[0][i] = std::log(stored[density][i]) / 0.05;
  }

  [[nodiscard]] amr::StepReport advance(const amr::TileStep& step) const override {
    return amr::advance_tile(scheme_, step);
  }

  /// A surface that draws back at Mach M leaves ρ*/ρ = exp(-M); one that pushes, M = √(ρ*/ρ) - √(ρ/ρ*).
  void respond(amr::ConstColumns primitive, amr::ConstColumns normal, amr::ConstColumns kick,
               amr::Columns star, amr::Columns sides) const override {
    namespace side = coupling::side;
    const double c = scheme_.sound_speed;
    for (int i = 0; i < primitive.count; ++i) {
      double outward = 0;
      for (int axis = 0; axis < 3; ++axis) outward += kick[axis][i] * normal[axis][i];
      const double mach = outward / c;
      const double log_ratio = mach > 0 ? -std::min(mach, 100.0) : 2 * std::asinh(-mach / 2);
      const double behind = primitive[density][i] * std::exp(log_ratio);
      const double impedance = behind * c / (mach > 0 ? 1 : std::hypot(1, mach / 2));

      star[density][i] = behind;
      star[energy][i] = behind * (primitive[energy][i] / primitive[density][i] + c * c * log_ratio);
      sides[side::sound_speed][i] = c;
      for (int axis = 0; axis < 3; ++axis) {
        star[axis][i] = primitive[axis][i] + outward * normal[axis][i];
        sides[side::traction + axis][i] = -behind * c * c * normal[axis][i];
        for (int other = 0; other < 3; ++other) {
          sides[side::impedance + 3 * axis + other][i] = impedance * normal[axis][i] * normal[other][i];
        }
      }
    }
  }

 private:
  isothermal::Scheme scheme_;
};

coupling::Model isothermal_model() {
  const config::Key sound_speed{
      .name = "sound_speed", .meaning = "c.", .unit = "m/s", .range = config::positive};
  const config::Key initial_density{.name = "density",
                                    .meaning = "The density.",
                                    .kind = config::Kind::expression,
                                    .unit = "kg/m^3",
                                    .range = config::positive,
                                    .optional = true};
  return {.schema = {.name = "isothermal", .meaning = "A gas with p = ρ c².", .keys = {sound_speed}},
          .state_keys = {initial_density, coupling::velocity_key()},
          .make = [](const config::Section& material) {
            return std::make_unique<IsothermalGas>(material.real("sound_speed"));
          }};
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<coupling::Model> models = standard_models();
  models.push_back(isothermal_model());
  return run_command_line(argc, argv, models);
}
