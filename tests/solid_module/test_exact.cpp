// The exact solver against values computed apart from it, and the sweep against the exact solver.
#include <catch2/catch.hpp>

#include "coupling/exact/exact_riemann.hpp"
#include "tests/solid_module/specimen.hpp"

namespace specimen {
namespace {

using ghostwave::coupling::ExactRiemann;

constexpr ExactRiemann::Joint one_body{.shear = true, .tension = true};

ExactRiemann exact(const Participant& solid, const Settings& left, const Settings& right,
                   ExactRiemann::Joint joint = one_body) {
  return {solid.exact_waves(primitive(solid, left), -1), solid.exact_waves(primitive(solid, right), 1),
          joint};
}

field::Values state_at(const ExactRiemann& solution, double speed) {
  return solution.at(speed).value_or(ExactRiemann::State{}).values;
}

/// The sweep's mean error in velocity, over the largest change in velocity.
double sweep_error(const Participant& solid, const Settings& left, const Settings& right, int cells) {
  const ExactRiemann solution = exact(solid, left, right);
  const amr::Geometry geometry = line(cells, 2);
  const double time = 1e-4;
  Body body(solid, geometry, two_states(solid, left, right, 1));
  body.advance(time);
  double sum = 0;
  double change = 0;
  for (int i = 0; i < cells; ++i) {
    const field::Values expected = state_at(solution, (geometry.centre(0, i) - 1) / time);
    for (const int k : {field::velocity_x, field::velocity_y, field::velocity_z}) {
      sum += std::abs(body.at({i, 0, 0})[k] - expected[k]);
      change = std::max(change, std::abs(expected[k] - solution.star(0)[k]));
    }
  }
  return sum / (cells * change);
}

}  // namespace

TEST_CASE("the exact solver reproduces Barton's first test") {
  const auto solution =
      exact(*make(copper()),
            {"deformation={0.98, 0, 0, 0.02, 1, 0.1, 0, 0, 1}", "velocity={0, 500, 1000}", "entropy=1000"},
            {"deformation={1, 0, 0, 0, 1, 0.1, 0, 0, 1}"});
  CHECK(solution.star(0)[field::density] == Approx(8157.1).margin(0.1));
  CHECK(solution.star(1)[field::density] == Approx(9392.9).margin(0.1));
  CHECK(solution.star(0)[field::velocity_x] == Approx(338.41).margin(0.02));
  CHECK(solution.star(0)[field::velocity_y] == Approx(182.11).margin(0.02));
  CHECK(solution.star(1)[field::velocity_z] == Approx(403.84).margin(0.02));
  CHECK(solution.star(1)[field::stress_xx] == Approx(-18.485e9).margin(1e6));
  CHECK(solution.star(1)[field::stress_xy] == Approx(-3.181e9).margin(1e6));
  CHECK(solution.star(1)[field::stress_xz] == Approx(-8.704e9).margin(1e6));
}

TEST_CASE("the exact solver reproduces the three waves in stressed copper") {
  const auto solid = make(copper());
  const auto waves = solid->exact_waves(
      primitive(*solid,
                {"deformation={1, 0, 0, -0.01, 0.95, 0.02, -0.015, 0, 0.9}", "velocity={2000, 0, 100}"}),
      -1);
  const auto density_at = [&](double speed) {
    return waves->sample({-16.4146e9, 0, 0}, speed)[field::density];
  };
  CHECK(density_at(-3463) == Approx(10444.44).margin(0.02));
  CHECK(density_at(-3461) < 10444.2);
  CHECK(density_at(-2788) > 10129.4);
  CHECK(density_at(-2785) == Approx(10129.05).margin(0.02));
  CHECK(density_at(-600) == Approx(10131.24).margin(0.02));
  const field::Values star = waves->star({-16.4146e9, 0, 0});
  CHECK(star[field::density] == Approx(10132.84).margin(0.02));
  CHECK(star[field::velocity_x] == Approx(2158.33).margin(0.02));
  CHECK(star[field::velocity_y] == Approx(26.08).margin(0.02));
  CHECK(star[field::velocity_z] == Approx(145.15).margin(0.02));
}

TEST_CASE("the exact solver reproduces the plastic plate impact") {
  const auto solution = exact(*make(aluminium() + yielding_at(4e8)), {"velocity={400}"}, {});
  CHECK(state_at(solution, 6339.7)[field::velocity_x] == 0);
  for (const double speed : {6339.3, 5404.8}) {
    CHECK(state_at(solution, speed)[field::velocity_x] == Approx(44.47).margin(0.01));
    CHECK(state_at(solution, speed)[field::stress_xx] == Approx(-0.7640e9).margin(1e5));
  }
  CHECK(state_at(solution, 5404.4)[field::stress_xx] == Approx(-3.0392e9).margin(1e5));
  CHECK(state_at(solution, 5404.4)[field::pressure] == Approx(2.7725e9).margin(1e5));
  CHECK(state_at(solution, 5404.4)[field::density] == Approx(2810.70).margin(0.01));
}

TEST_CASE("exact solids part unless their joint carries tension, and slide unless it carries shear") {
  const auto solid = make(steel());
  const Settings leaving{"velocity={-20, 10, 0}"};
  CHECK_FALSE(exact(*solid, leaving, {}, {}).at(-10));
  const auto sliding = exact(*solid, leaving, {}, {.tension = true});
  CHECK(sliding.star(0)[field::stress_xx] ==
        Approx(10 * std::sqrt(7860 * (7860 * 4610.0 * 4610 + 4 * 95.4e9 / 3))).epsilon(0.01));
  CHECK(sliding.star(0)[field::velocity_y] == 10);
  CHECK(exact(*solid, leaving, {}).star(0)[field::stress_xy] ==
        Approx(-5 * std::sqrt(7860 * 95.4e9)).epsilon(0.01));
  CHECK_FALSE(make(steel() + johnson_cook())->exact_waves(primitive(*solid, {}), 1));
}

TEST_CASE("the sweep converges to the exact waves") {
  const auto [material, left, right] = GENERATE(table<Settings, Settings, Settings>(
      {{copper(), {"velocity={300, 400, -200}"}, {}},
       {steel(),
        {"velocity={-300, 0, 500}", "deformation={0.97, 0, 0, 0.03, 1, 0, 0, 0, 1.02}"},
        {"entropy=200"}},
       {copper(),
        {"deformation={1, 0, 0, 0.05, 1, 0, 0, 0, 1}"},
        {"deformation={1, 0, 0, -0.02, 1, 0, 0, 0, 1}"}},
       {steel() + yielding_at(2e9), {"velocity={-500}"}, {}},
       {aluminium() + yielding_at(4e8), {"velocity={3000}"}, {}}}));
  const auto solid = make(material);
  INFO(left.front());
  const double fine = sweep_error(*solid, left, right, 800);
  CHECK(fine < 0.006);
  CHECK(fine < 0.5 * sweep_error(*solid, left, right, 200));
}

}  // namespace specimen
