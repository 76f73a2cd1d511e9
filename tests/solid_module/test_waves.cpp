// The solid's sweep against exact solutions, conservation and symmetry.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "solid_module/mechanics/state.hpp"
#include "tests/solid_module/specimen.hpp"

namespace specimen {
namespace {

namespace stored = ghostwave::solid::stored;

Approx within(double fraction, double value) { return Approx(value).epsilon(fraction); }

amr::Geometry square(int cells, double length, amr::Boundary boundary, bool axisymmetric = false) {
  amr::Geometry geometry{.dimensions = 2,
                         .axisymmetric = axisymmetric,
                         .spacing = {length / cells, length / cells, 0},
                         .cells = {cells, cells, 1}};
  geometry.boundaries[0] = geometry.boundaries[1] = {boundary, boundary};
  return geometry;
}

/// The mean difference between a body and the averages of one with twice the cells along each axis.
double difference(Body& coarse, Body& fine, const amr::Geometry& geometry, int first, int last) {
  double sum = 0;
  amr::for_each_cell(geometry.domain(), [&](const amr::Index& cell) {
    const amr::Box children = amr::single_cell(cell).refined(2, geometry.dimensions);
    field::Values excess = coarse.at(cell);
    amr::for_each_cell(children, [&](const amr::Index& child) {
      const field::Values seen = fine.at(child);
      for (int k = first; k <= last; ++k) excess[k] -= seen[k] / static_cast<double>(children.cells());
    });
    for (int k = first; k <= last; ++k) sum += std::abs(excess[k]);
  });
  return sum / static_cast<double>(geometry.domain().cells());
}

void check_second_order(const Participant& solid, const amr::Geometry& coarsest, const Settings& state,
                        int steps) {
  std::vector<Body> bodies;
  for (const int ratio : {1, 2, 4}) {
    Body& body = bodies.emplace_back(solid, coarsest.refined(ratio), region(solid, state));
    for (int step = 0; step < steps * ratio; ++step) body.step(coarsest.spacing[0] / (9000.0 * ratio));
  }
  for (const auto& [first, last] :
       {std::pair{field::density, field::density}, std::pair{field::velocity_x, field::velocity_z},
        std::pair{field::stress_xx, field::stress_zz}, std::pair{field::stress_xy, field::stress_yz}}) {
    INFO(field::names[first]);
    const double coarse = difference(bodies[0], bodies[1], coarsest, first, last);
    CHECK(std::log2(coarse / difference(bodies[1], bodies[2], coarsest.refined(2), first, last)) > 1.8);
  }
}

/// Where a column of a 1D body first passes a value, coming from the upper end.
double front(Body& body, const amr::Geometry& geometry, int column, double value) {
  int i = geometry.cells[0] - 1;
  while (i > 0 && body.at({i - 1, 0, 0})[column] < value) --i;
  const double behind = body.at({i - 1, 0, 0})[column];
  return geometry.centre(0, i - 1) +
         geometry.spacing[0] * (behind - value) / (behind - body.at({i, 0, 0})[column]);
}

}  // namespace

TEST_CASE("a solid at rest stays exactly at rest") {
  const auto solid = make(GENERATE(copper() + yielding_at(7e7), steel() + johnson_cook()));
  Body body(*solid, square(12, 1, amr::Boundary::reflective, GENERATE(false, true)), region(*solid, {}));
  body.advance(1e-3);
  for (const int column :
       {field::velocity_x, field::velocity_y, field::stress_xx, field::stress_zz, field::plastic_strain}) {
    CHECK(body.at({1, 5, 0})[column] == 0);
  }
}

TEST_CASE("smooth waves converge at second order") {
  const auto solid = make(GENERATE(copper(), steel()));
  SECTION("in 1D, with flow, finite strain and a varying entropy") {
    check_second_order(
        *solid, line(256, 1, amr::Boundary::periodic),
        {"velocity={500 + 50*sin(2*pi*x), 40*cos(2*pi*x), 30*sin(2*pi*x + 1)}",
         "deformation={0.97, 0, 0, 0.02, 1, 0.01, 0.01*sin(2*pi*x), 0, 1}", "entropy=100 + 50*cos(2*pi*x)"},
        224);
  }
  SECTION("in 2D") {
    check_second_order(
        *solid, square(64, 1, amr::Boundary::periodic),
        {"velocity={300 + 50*sin(2*pi*(x + y)), 200 + 40*cos(2*pi*x), 30*sin(2*pi*y)*cos(2*pi*x)}"}, 32);
  }
  SECTION("in axial symmetry, with swirl") {
    check_second_order(*solid, square(64, 1, amr::Boundary::reflective, true),
                       {"velocity={600*x*exp(-20*x^2)*cos(pi*y), 90*exp(-20*x^2)*sin(pi*y), "
                        "900*x*exp(-20*x^2)*cos(2*pi*y)}"},
                       12);
  }
}

TEST_CASE("Barton's first test reaches the exact state at the contact") {
  const auto solid = make(copper());
  Body body(*solid, line(500, 0.01),
            two_states(*solid,
                       {"deformation={0.98, 0, 0, 0.02, 1, 0.1, 0, 0, 1}", "velocity={0, 500, 1000}",
                        "entropy=1000"},
                       {"deformation={1, 0, 0, 0, 1, 0.1, 0, 0, 1}"}, 0.005));
  body.advance(0.6e-6);
  for (const auto& [x, density] : {std::pair{0.0047, 8157.1}, std::pair{0.0057, 9392.9}}) {
    const field::Values seen = body.at(x);
    CHECK(seen[field::density] == within(0.001, density));
    CHECK(seen[field::velocity_x] == within(0.005, 338.41));
    CHECK(seen[field::velocity_y] == within(0.005, 182.11));
    CHECK(seen[field::velocity_z] == within(0.005, 403.84));
    CHECK(seen[field::stress_xx] == within(0.005, -18.485e9));
    CHECK(seen[field::stress_xy] == within(0.005, -3.181e9));
    CHECK(seen[field::stress_xz] == within(0.005, -8.704e9));
  }
  CHECK(body.repairs == 0);
}

TEST_CASE("a plate impact splits into the exact precursor and plastic shock") {
  const auto solid = make(aluminium() + yielding_at(4e8));
  const amr::Geometry geometry = line(1000, 0.02);
  const double time = 1.2e-6;
  Body body(*solid, geometry, two_states(*solid, {"velocity={400}"}, {}, 0.01));
  body.advance(time);
  CHECK(body.at(0.01705)[field::stress_xx] == within(0.005, -0.7640e9));
  CHECK(body.at(0.01705)[field::velocity_x] == within(0.005, 44.47));
  CHECK(body.at(0.014)[field::stress_xx] == within(0.002, -3.0392e9));
  CHECK(body.at(0.014)[field::pressure] == within(0.002, 2.7725e9));
  CHECK(body.at(0.014)[field::density] == within(1e-4, 2810.70));
  CHECK((front(body, geometry, field::velocity_x, 22.2) - 0.01) / time == within(0.005, 6339.5));
  CHECK((front(body, geometry, field::velocity_x, 122.2) - 0.01) / time == within(0.005, 5404.6));
}

TEST_CASE("a strong shock in a Hugoniot solid with no strength runs at c0 + s u") {
  const auto solid = make(steel() + yielding_at(0));
  const double speed = GENERATE(900.0, 4000.0);
  const amr::Geometry geometry = line(400, 0.02);
  Body body(*solid, geometry, two_states(*solid, {fmt::format("velocity={{{}}}", 2 * speed)}, {}, 0.005));
  body.advance(0.8e-6);
  const double shock = 4610 + 1.275 * speed;
  CHECK((front(body, geometry, field::velocity_x, speed / 2) - 0.005) / 0.8e-6 == within(0.01, shock));
  CHECK(body.at(0.005 + 0.4e-6 * (shock + speed))[field::pressure] == within(0.01, 7860 * shock * speed));
}

TEST_CASE("steady shear flows at the Johnson-Cook stress, whatever the time step") {
  // Uniform shear in the middle of a body so long that no wave from its ends arrives.
  const auto solid = make(steel() + johnson_cook());
  const double rate = 1e5;
  const double time = 2e-6;
  Body body(*solid, line(GENERATE(100, 400), 0.08), region(*solid, {"velocity={0, 1e5*(x - 0.04), 0}"}));
  body.advance(time);
  const field::Values seen = body.at(0.04);
  const double strain = seen[field::plastic_strain];
  const double expected = (530e6 + 229e6 * std::pow(strain, 0.302)) *
                          (1 + 0.027 * std::log(rate / std::sqrt(3))) *
                          (1 - (seen[field::temperature] - 298) / (1836 - 298));
  CHECK(std::sqrt(3) * seen[field::stress_xy] == within(0.01, expected));
  CHECK(strain == within(0.01, (rate * time - seen[field::stress_xy] / 95.4e9) / std::sqrt(3)));
  // The stress rises by a tenth as it hardens, so the plastic work is a little under stress times strain.
  CHECK(7860 * 477 * (seen[field::temperature] - 298) == within(0.04, 0.96 * expected * strain));
}

TEST_CASE("a closed box keeps mass and energy, and both number types agree") {
  const auto solid = make(steel() + johnson_cook());
  const amr::Geometry geometry = square(21, 0.01, amr::Boundary::reflective, GENERATE(false, true));
  const auto state = region(*solid, {"velocity={900*sin(700*x), 1200*cos(500*x + 900*y), 3e4*x}"});
  Body body(*solid, geometry, state);
  Body scalar(*solid, geometry, state);
  const double mass = body.total(stored::density);
  const double energy = body.total(stored::energy);
  body.advance(2e-6);
  scalar.advance(2e-6, false);
  CHECK(body.total(stored::density) == within(1e-13, mass));
  CHECK(body.total(stored::energy) == within(1e-13, energy));
  CHECK(body.at({7, 9, 0})[field::plastic_strain] > 0.01);
  CHECK(body.at({7, 9, 0})[field::stress_xy] == within(1e-6, scalar.at({7, 9, 0})[field::stress_xy]));
}

TEST_CASE("a wave is the same along each axis of a 3D grid") {
  const auto solid = make(copper() + yielding_at(1e9));
  std::vector<field::Values> seen;
  for (const int axis : {0, 1, 2}) {
    amr::Geometry geometry{.dimensions = 3, .spacing = {1e-3, 1e-3, 1e-3}, .cells = {3, 3, 3}};
    geometry.cells[axis] = 30;
    Body body(*solid, geometry,
              [&, rest = primitive(*solid, {})](const amr::Point& position, std::span<double> state) {
                std::ranges::copy(rest, state.begin());
                for (int i = 0; i < 3; ++i)
                  state[(axis + i) % 3] = position[axis] < 0.015 ? 300.0 / (1 + i) : 0.0;
              });
    body.advance(2e-6);
    seen.push_back(body.at(amr::moved({1, 1, 1}, axis, 16)));
  }
  for (const int axis : {1, 2}) {
    for (int i = 0; i < 3; ++i) {
      CHECK(seen[axis][field::velocity_x + (axis + i) % 3] == within(1e-9, seen[0][field::velocity_x + i]));
      CHECK(seen[axis][field::stress_xx + (axis + i) % 3] == within(1e-9, seen[0][field::stress_xx + i]));
    }
  }
}

TEST_CASE("violent impacts, pulls and slides run to their end") {
  const auto solid = make(GENERATE(copper(), copper() + yielding_at(7e7), steel(), steel() + johnson_cook()));
  const std::string velocity =
      GENERATE("{12000, 0, 0}", "{-5000, 0, 0}", "{0, 4000, 0}", "{-3000, 2000, 1000}");
  INFO(velocity);
  Body body(*solid, line(100, 0.01), two_states(*solid, {"velocity=" + velocity}, {}, 0.005));
  REQUIRE_NOTHROW(body.advance(4e-7));
  for (int i = 0; i < 100; ++i) REQUIRE(body.at({i, 0, 0})[field::sound_speed] < 5e4);
}

}  // namespace specimen
