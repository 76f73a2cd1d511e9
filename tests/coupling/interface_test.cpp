#include <catch2/catch.hpp>
#include <numbers>
#include <random>

#include "coupling/interface/mixed_riemann.hpp"
#include "coupling/level_sets/advection.hpp"
#include "coupling/level_sets/level_set.hpp"
#include "coupling/level_sets/reinitialiser.hpp"

namespace ghostwave::coupling {
namespace {

/// A material of linear waves. Its state is a velocity and a traction.
class Linear : public Participant {
 public:
  Linear(double longitudinal, double shear) : longitudinal_(longitudinal), shear_(shear) {}

  [[nodiscard]] Traits traits() const override {
    return {.variables = std::vector<amr::Variable>(6), .solid = shear_ > 0};
  }

  void respond(amr::ConstColumns primitive, amr::ConstColumns normal, amr::ConstColumns kick,
               amr::Columns star, amr::Columns sides) const override {
    for (int i = 0; i < 3; ++i) {
      double traction = primitive[3 + i][0];
      for (int j = 0; j < 3; ++j) {
        const double impedance =
            (longitudinal_ - shear_) * normal[i][0] * normal[j][0] + (i == j ? shear_ : 0);
        sides[side::impedance + 3 * i + j][0] = impedance;
        traction += impedance * kick[j][0];
      }
      star[i][0] = primitive[i][0] + kick[i][0];
      star[3 + i][0] = sides[side::traction + i][0] = traction;
    }
    sides[side::sound_speed][0] = 1;
  }

  // The Riemann solver calls none of these.
  [[nodiscard]] InitialState read_state(const ghostwave::config::Section&, int) const override { return {}; }
  void to_primitive(amr::ConstColumns, amr::Columns) const override {}
  void to_stored(amr::ConstColumns, amr::Columns) const override {}
  void check(amr::ConstColumns, double*) const override {}
  void observe(amr::ConstColumns, amr::Columns) const override {}
  void sense(amr::ConstColumns, amr::Columns) const override {}
  [[nodiscard]] amr::StepReport advance(const amr::TileStep&) const override { return {}; }

 private:
  double longitudinal_;
  double shear_;
};

struct Surface {
  Material material;
  std::array<double, 6> state;

  Surface(double longitudinal, double shear, const Vector3& velocity, const Vector3& traction)
      : material{.participant = std::make_shared<Linear>(longitudinal, shear)},
        state{velocity[0], velocity[1], velocity[2], traction[0], traction[1], traction[2]} {
    material.traits = material.participant->traits();
  }
};

/// The star velocity and traction of the first side.
std::pair<Vector3, Vector3> star_of(const Surface& first, const Surface& second, const Vector3& normal,
                                    Contact contact) {
  MixedRiemann solver(true);
  solver.solve({&first.material, {first.state.data()}}, {&second.material, {second.state.data()}}, {normal},
               contact);
  return {vector_at(solver.stars(), 0, 0), vector_at(solver.stars(), 3, 0)};
}

/// A level set alone on a cube of cells, centred on the origin.
struct LoneLevelSet {
  Material material;
  amr::Block block;
  Body body;

  template <class Distance>
  LoneLevelSet(int dimensions, Distance&& distance) {
    const amr::Box interior = amr::single_cell({}).grown(14, dimensions);
    body = {0, &material, block.reshape(interior.grown(interface_halo, dimensions), 2), interior, dimensions};
    amr::for_each_cell(body.view.box, [&](const amr::Index& cell) {
      body.view(cell, 0) = std::clamp(distance(cell), -band::far, band::far);
    });
  }
};

double from_sphere(const amr::Index& cell) { return std::hypot(cell[0] - 0.3, cell[1] + 0.1, cell[2]) - 9; }

}  // namespace

TEST_CASE("Both sides of a mixed Riemann problem agree on what their contact demands") {
  std::mt19937 random(11);
  std::uniform_real_distribution<double> any(-1, 1);
  const auto vector = [&] { return Vector3{{any(random), any(random), any(random)}}; };
  for (int trial = 0; trial < 200; ++trial) {
    const Vector3 normal = unit(vector());
    const Surface a(std::exp(3 * any(random)) + 1, 0.7, vector(), vector());
    const Surface b(std::exp(3 * any(random)) + 1, 0.4, vector(), vector());
    for (const auto contact : {Contact::weld, Contact::slip, Contact::separate}) {
      const auto [a_velocity, a_traction] = star_of(a, b, normal, contact);
      const auto [b_velocity, b_traction] = star_of(b, a, -1 * normal, contact);
      const double pressure = -dot(a_traction, normal);
      const double parting = dot(b_velocity - a_velocity, normal);
      CHECK(length(a_traction + b_traction) < 1e-6);
      if (contact == Contact::weld) {
        CHECK(length(a_velocity - b_velocity) < 1e-6);
        continue;
      }
      CHECK(length(a_traction + pressure * normal) < 1e-6);
      CHECK(std::abs(contact == Contact::slip ? parting : std::min(parting, pressure)) < 1e-6);
    }
  }
}

TEST_CASE("Two fluids meet at the acoustic star pressure") {
  const Vector3 normal{{0.6, 0, 0.8}};
  const Surface left(3, 0, 2 * normal, -5 * normal);
  const Surface right(7, 0, -1 * normal, 4 * normal);
  const Vector3 traction = star_of(left, right, normal, Contact::separate).second;
  CHECK(-dot(traction, normal) == Approx((7 * 5 + 3 * 4 + 3 * 7 * (2 + 1)) / (3.0 + 7)));
}

TEST_CASE("Volume fractions add up to a disc and a sphere") {
  const int dimensions = GENERATE(2, 3);
  const LoneLevelSet sphere(dimensions, from_sphere);
  double volume = 0;
  amr::for_each_cell(sphere.body.interior, [&](const amr::Index& cell) {
    volume += volume_fraction(sphere.body, sphere.body.view.offset(cell));
  });
  // They are exact for planes, so the error is of second order in the cell over the radius.
  CHECK(volume == Approx(std::numbers::pi * (dimensions == 2 ? 81 : 972)).epsilon(1.0 / 81));
}

TEST_CASE("Advection carries a sphere to its new place, and a thin plate without rounding its ridge") {
  const int dimensions = GENERATE(1, 2, 3);
  const bool plate = GENERATE(false, true);
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(-0.8, 0.8);
  for (int trial = 0; trial < 5; ++trial) {
    Vector3 shift{};
    for (int axis = 0; axis < dimensions; ++axis) shift[axis] = any(random);
    const double middle = any(random);
    const auto distance = [&](const amr::Index& cell, const Vector3& moved) {
      const double x = cell[0] - moved[0] - middle;
      return plate ? std::abs(x) - 1.6 : std::hypot(x, cell[1] - moved[1], cell[2] - moved[2]) - 9;
    };
    const LoneLevelSet shape(dimensions, [&](const amr::Index& cell) { return distance(cell, {}); });
    double worst = 0;
    amr::for_each_cell(shape.body.interior, [&](const amr::Index& cell) {
      const double exact = distance(cell, shift);
      if (std::abs(exact) > 1) return;
      const Lanes alone{shape.body.view.offset(cell), 1};
      const Lanes::V moved = advected(LevelSet(shape.body), alone, {shift[0], shift[1], shift[2]});
      worst = std::max(worst, std::abs(simd::to_lanes(moved)[0] - exact));
    });
    // Linear interpolation errs by a hundredth of a cell on the sphere, and by tenths beside the ridge.
    CHECK(worst < 1e-4);
  }
}

TEST_CASE("Reinitialisation leaves a true distance alone, and restores a spoilt outer band") {
  const int dimensions = GENERATE(2, 3);
  const LoneLevelSet sphere(dimensions, [](const amr::Index& cell) {
    const double distance = from_sphere(cell);
    return std::abs(distance) < band::extended ? distance : 9 * distance;
  });
  Reinitialiser reinitialiser;
  for (int step = 0; step < 10; ++step) reinitialiser.apply(sphere.body);
  double near = 0;
  double far = 0;
  amr::for_each_cell(sphere.body.interior, [&](const amr::Index& cell) {
    const double exact = from_sphere(cell);
    double& worst = std::abs(exact) < 3 ? near : far;
    if (std::abs(exact) < 5) worst = std::max(worst, std::abs(sphere.body.view(cell, 0) - exact));
  });
  CHECK(near == 0);
  CHECK(far < 0.1);
}

}  // namespace ghostwave::coupling
