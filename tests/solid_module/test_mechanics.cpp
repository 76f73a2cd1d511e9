// Stress, stiffness, plastic return and the surface's response, each against differences or an invariance.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "solid_module/energies/hugoniot.hpp"
#include "solid_module/energies/romenskii.hpp"
#include "solid_module/plasticity/plastic_return.hpp"
#include "tests/solid_module/specimen.hpp"

namespace specimen {
namespace {

using namespace ghostwave::solid;  // NOLINT(google-build-using-namespace)
namespace side = ghostwave::coupling::side;
using Vector = Triple<double>;
using Tensor = Symmetric<double>;

class Draw {
 public:
  double number(double lowest, double highest) {
    return std::uniform_real_distribution(lowest, highest)(engine_);
  }
  Vector direction() {
    const Vector raw{number(-1, 1), number(-1, 1), number(-1, 1)};
    return scaled(1 / std::sqrt(dot(raw, raw)), raw);
  }
  Tensor shape(double strain) {
    return Tensor::isotropic(1) + Tensor::paired(direction(), direction()) * strain +
           Tensor::outer(direction()) * strain;
  }

 private:
  std::mt19937 engine_{7};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the tests must repeat.
};

template <class Energy>
Elasticity<double> state_of(const Energy& energy, double ratio, const Tensor& shape, double heat) {
  const auto at = compression_at(energy.constants, ratio * energy.constants.density);
  Elasticity<double> state(energy, at, fitted_to(at, shape));
  state.heat = heat;
  return state;
}

/// The state after a small deformation I + w nᵀ at constant entropy: dT/T = Γ dρ/ρ, and likewise the heat.
template <class Energy>
Elasticity<double> nudged(const Energy& energy, const Elasticity<double>& state, const Vector& normal,
                          const Vector& w) {
  Elasticity<double> next =
      state_of(energy, state.at.ratio / (1 + dot(w, normal)), after_plane_wave(state.finger(), normal, w), 0);
  const auto from = energy.isentrope(state.at);
  const auto to = energy.isentrope(next.at);
  next.heat = to.heat + (state.heat - from.heat) * to.warming / from.warming;
  return next;
}

/// The same, with the energy changed by the work done, to second order.
template <class Energy>
Elasticity<double> worked(const Energy& energy, const Elasticity<double>& state, const Vector& normal,
                          const Vector& w) {
  Elasticity<double> next = nudged(energy, state, normal, w);
  next.heat = state.cold_energy() + state.heat + state.specific_volume() * dot(state.stress() * normal, w) -
              next.cold_energy();
  return next;
}

template <class Energy>
void check_derivatives(const Energy& energy, double work_tolerance) {
  constexpr double step = 1e-6;
  const double modulus = energy.constants.bulk_modulus;
  Draw draw;
  for (int trial = 0; trial < 200; ++trial) {
    const auto state = state_of(energy, draw.number(0.4, 1.7), draw.shape(0.1), draw.number(0, 1e6));
    const Vector normal = draw.direction();
    const Vector w = draw.direction();
    INFO("compression " << state.at.ratio);

    const Vector stiffness = state.acoustic_tensor(normal) * w;
    const Tensor rise = worked(energy, state, normal, scaled(step, w)).stress() -
                        worked(energy, state, normal, scaled(-step, w)).stress();
    const Tensor hoop = worked(energy, state, {0, 0, 1}, {0, 0, step}).stress() -
                        worked(energy, state, {0, 0, 1}, {0, 0, -step}).stress();
    for (int i = 0; i < 3; ++i) {
      REQUIRE((rise * normal)[i] / (2 * step) == Approx(stiffness[i]).margin(1e-6 * modulus));
      REQUIRE(hoop.row_x()[i] / (2 * step) == Approx(state.hoop_stiffness()[i]).margin(1e-6 * modulus));
      Vector axis{};
      axis[i] = 1;
      REQUIRE((state.acoustic_tensor(i).turned(i) - state.acoustic_tensor(axis)).norm_squared() <
              1e-20 * modulus * modulus);
    }

    // A Hugoniot's isentrope comes from a quadrature, made for shocks short of melting.
    if (state.at.ratio < 0.85 || state.at.ratio > 1.4) continue;
    const auto more = nudged(energy, state, normal, scaled(step, w));
    const auto less = nudged(energy, state, normal, scaled(-step, w));
    const double power = (more.cold_energy() + more.heat - less.cold_energy() - less.heat) / (2 * step);
    REQUIRE(power * state.at.density ==
            Approx(dot(state.stress() * normal, w)).margin(work_tolerance * modulus));
  }
}

Romenskii romenskii(double alpha) {
  return Romenskii({.density = 2710,
                    .c0 = 6220,
                    .b0 = 3160,
                    .alpha = alpha,
                    .beta = 3.577,
                    .gamma = 2.088,
                    .cv = 900,
                    .temperature = 300});
}

struct Response {
  std::vector<double> star;
  std::array<double, side::count> sides{};
};

Response respond(const Participant& solid, const std::vector<double>& state, const Vector& normal,
                 const Vector& kick) {
  Response response{.star = state};
  solid.respond({state.data()}, {normal.data()}, {kick.data()}, {response.star.data()},
                {response.sides.data()});
  return response;
}

}  // namespace

TEST_CASE("stress and stiffness are the derivatives of the energy, safe branches included") {
  check_derivatives(romenskii(GENERATE(1.0, 0.6)), 1e-7);
  check_derivatives(Hugoniot({.density = 7860,
                              .c0 = 4610,
                              .s = 1.275,
                              .gruneisen = 1.67,
                              .gruneisen_exponent = GENERATE(1.0, 0.0, 0.5),
                              .shear_modulus = 95.4e9}),
                    1e-3);
}

TEST_CASE("the stressed copper has its published traction") {
  const field::Values seen =
      observe(*make(copper()),
              primitive(*make(copper()), {"deformation={1, 0, 0, -0.01, 0.95, 0.02, -0.015, 0, 0.9}"}));
  CHECK(seen[field::density] == Approx(10444.44).margin(0.01));
  CHECK(seen[field::stress_xx] == Approx(-24.9174e9).margin(1e5));
  CHECK(seen[field::stress_xy] == Approx(-0.7513e9).margin(1e5));
  CHECK(seen[field::stress_xz] == Approx(-1.4907e9).margin(1e5));
}

TEST_CASE("turning the deformation turns the stress") {
  const auto solid = make(steel());
  const field::Values straight =
      observe(*solid, primitive(*solid, {"deformation={1.01, 0, 0, 0, 1, 0, 0, 0, 1}"}));
  const auto state = primitive(*solid, {"deformation={0.6*1.01, -0.8, 0, 0.8*1.01, 0.6, 0, 0, 0, 1}"});
  const field::Values turned = observe(*solid, state);
  CHECK(turned[field::stress_xx] ==
        Approx(0.36 * straight[field::stress_xx] + 0.64 * straight[field::stress_yy]));
  CHECK(turned[field::stress_xy] == Approx(0.48 * (straight[field::stress_xx] - straight[field::stress_yy])));
}

TEST_CASE("the plastic return lands on the yield surface, keeps energy and volume, and makes heat") {
  const Romenskii energy = romenskii(1);
  Draw draw;
  for (int trial = 0; trial < 200; ++trial) {
    const auto before = state_of(energy, draw.number(0.9, 1.4), draw.shape(draw.number(0.01, 0.2)), 1e4);
    const double limit = std::min(draw.number(0, 1) * equivalent_stress(before.stress_deviator()), 2e9);
    Particle<double> particle{.velocity = {}, .elastic = before, .plastic_strain = 0, .flow_stress = limit};
    return_to_yield(particle, true);
    const Elasticity<double>& after = particle.elastic;
    const double truncation = std::pow(limit / after.shear_modulus(), 4);  // Of the return's series.
    REQUIRE(equivalent_stress(after.stress_deviator()) == Approx(limit).epsilon(truncation + 1e-10));
    REQUIRE(after.finger().determinant() == Approx(before.finger().determinant()).epsilon(1e-7));
    REQUIRE(after.cold_energy() + after.heat == Approx(before.cold_energy() + before.heat).epsilon(1e-12));
    REQUIRE(after.heat > before.heat);
    REQUIRE(particle.plastic_strain > 0);
    const Vector axis = leading_axis(before.finger());
    REQUIRE(std::abs(dot(axis, leading_axis(after.finger()))) == Approx(1));
  }
}

TEST_CASE("a surface responds along its wave curve, in any direction") {
  const auto solid = make(GENERATE(copper(), steel()));
  const auto state =
      primitive(*solid, {"deformation={0.99, 0, 0, 0.01, 1, 0, 0, 0.005, 1}", "velocity={10, 20, 30}"});
  Draw draw;
  for (int trial = 0; trial < 50; ++trial) {
    const Vector normal = draw.direction();
    const Response still = respond(*solid, state, normal, {});
    REQUIRE(still.star == state);

    const Vector kick = draw.direction();
    const Response moved = respond(*solid, state, normal, kick);
    for (int i = 0; i < 3; ++i) {
      const double* row = &still.sides[side::impedance + 3 * i];
      REQUIRE(moved.sides[i] - still.sides[i] == Approx(dot({row[0], row[1], row[2]}, kick)).margin(1e5));
    }

    const Response wild = respond(*solid, state, normal, scaled(draw.number(0, 3e4), kick));
    REQUIRE(std::isfinite(observe(*solid, wild.star)[field::sound_speed]));
    REQUIRE(wild.sides[side::sound_speed] > 0);
  }

  // A shock's mass and momentum jumps give Δσ Δv = Δu².
  const auto rest = primitive(*solid, {});
  const Response shocked = respond(*solid, rest, {0.6, 0, 0.8}, {-600, 0, -800});
  const double swept = 1 / shocked.star[primitive::density] - 1 / rest[primitive::density];
  CHECK((0.6 * shocked.sides[0] + 0.8 * shocked.sides[2]) * swept == Approx(1e6).epsilon(0.01));
}

TEST_CASE("a solid refuses what it cannot be") {
  using Catch::Contains;
  CHECK_THROWS_WITH(make(copper() + Settings{"eos.b0=4500"}), Contains("bulk sound speed"));
  Settings no_heat_capacity = steel();
  no_heat_capacity.pop_back();
  CHECK_THROWS_WITH(make(no_heat_capacity + johnson_cook()), Contains("needs cv"));
  CHECK_THROWS_WITH(primitive(*make(no_heat_capacity), {"entropy=1"}), Contains("needs a cv"));
  CHECK_THROWS_WITH(make(steel() + johnson_cook() + Settings{"plasticity.T0=2000"}), Contains("above T0"));
  CHECK_THROWS_WITH(primitive(*make(copper()), {"deformation={1, 0, 0, 1}"}), Contains("nine"));
  CHECK_THROWS_WITH(primitive(*make(copper()), {"deformation={-1, 0, 0, 0, 1, 0, 0, 0, 1}"}),
                    Contains("determinant"));
}

}  // namespace specimen
