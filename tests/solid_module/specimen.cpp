#include "tests/solid_module/specimen.hpp"

#include <fmt/format.h>

#include <bit>
#include <stdexcept>

#include "solid_module/models.hpp"

namespace specimen {
namespace {

namespace config = ghostwave::config;

config::Section section(const config::Schema& schema, const Settings& settings) {
  return config::read_text("<ParameterList name='test'/>", schema, settings);
}

}  // namespace

Settings operator+(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Settings copper() {
  return {"eos.type=romenskii", "eos.density=8930", "eos.c0=4600", "eos.b0=2100", "eos.alpha=1",
          "eos.beta=3",         "eos.gamma=2",      "eos.cv=390",  "eos.T0=300"};
}
Settings aluminium() {
  return {"eos.type=romenskii", "eos.density=2710", "eos.c0=6220", "eos.b0=3160", "eos.alpha=1",
          "eos.beta=3.577",     "eos.gamma=2.088",  "eos.cv=900",  "eos.T0=300"};
}
Settings steel() {
  return {"eos.type=hugoniot",  "eos.density=7860",         "eos.c0=4610", "eos.s=1.275",
          "eos.gruneisen=1.67", "eos.shear_modulus=95.4e9", "eos.cv=477"};
}
Settings yielding_at(double stress) {
  return {"plasticity.type=perfect", fmt::format("plasticity.yield_stress={}", stress)};
}
Settings johnson_cook() {
  return {"plasticity.type=johnson_cook", "plasticity.A=530e6", "plasticity.B=229e6",
          "plasticity.n=0.302",           "plasticity.C=0.027", "plasticity.melt_temperature=1836"};
}

std::unique_ptr<Participant> make(const Settings& material) {
  const ghostwave::coupling::Model model = ghostwave::solid::models().front();
  return model.make(section(model.schema, material));
}

ghostwave::coupling::InitialState region(const Participant& solid, const Settings& state) {
  return solid.read_state(section({.keys = ghostwave::solid::models().front().state_keys}, state), 1);
}

std::vector<double> primitive(const Participant& solid, const Settings& state) {
  std::vector<double> values(solid.traits().variables.size());
  region(solid, state)({}, values);
  return values;
}

field::Values observe(const Participant& solid, const std::vector<double>& primitive) {
  std::vector<double> stored(primitive.size());
  solid.to_stored({primitive.data()}, {stored.data()});
  field::Values values{};
  solid.observe({stored.data()}, {values.data()});
  return values;
}

amr::Geometry line(int cells, double length, amr::Boundary boundary) {
  amr::Geometry geometry{.spacing = {length / cells, 0, 0}, .cells = {cells, 1, 1}};
  geometry.boundaries[0] = {boundary, boundary};
  return geometry;
}

ghostwave::coupling::InitialState two_states(const Participant& solid, const Settings& left,
                                             const Settings& right, double split) {
  return [lower = region(solid, left), upper = region(solid, right), split](const amr::Point& position,
                                                                            std::span<double> state) {
    (position[0] < split ? lower : upper)(position, state);
  };
}

Body::Body(const Participant& solid, const amr::Geometry& geometry,
           const ghostwave::coupling::InitialState& state)
    : solid_(solid),
      geometry_(geometry),
      block_(geometry.domain().grown(amr::sweep_halo, geometry.dimensions),
             static_cast<int>(solid.traits().variables.size())) {
  std::vector<double> values(solid.traits().variables.size());
  amr::for_each_cell(geometry.domain(), [&](const amr::Index& cell) {
    state(geometry.centre(cell), values);
    solid.to_stored({values.data()}, block_.view().run(cell, 1));
    const field::Values seen = at(cell);
    for (int axis = 0; axis < geometry.dimensions; ++axis) {
      const double speed = std::abs(seen[field::velocity_x + axis]) + seen[field::sound_speed];
      crossing_rate_ = std::max(crossing_rate_, speed / geometry.spacing[axis]);
    }
  });
}

void Body::fill_halo() {
  const amr::View view = block_.view();
  const auto variables = solid_.traits().variables;
  amr::for_each_cell(view.box, [&](const amr::Index& cell) {
    if (geometry_.domain().contains(cell)) return;
    amr::Index source = cell;
    unsigned mirrors = 0;
    for (int axis = 0; axis < geometry_.dimensions; ++axis) {
      const int size = geometry_.cells[axis];
      const int i = cell[axis];
      if (i >= 0 && i < size) continue;
      const amr::Boundary boundary = geometry_.boundaries[axis][i < 0 ? 0 : 1];
      source[axis] = boundary == amr::Boundary::periodic ? (i + size) % size : std::clamp(i, 0, size - 1);
      if (boundary != amr::Boundary::reflective) continue;
      source[axis] = i < 0 ? -1 - i : 2 * size - 1 - i;
      mirrors |= geometry_.axisymmetric && axis == 0 && i < 0 ? 0b101U : 1U << axis;
    }
    for (int q = 0; q < view.variables; ++q) {
      view(cell, q) = (std::popcount(mirrors & variables[q].odd_axes) % 2 == 1 ? -1 : 1) * view(source, q);
    }
  });
}

void Body::advance(double duration, bool vectorised) {
  constexpr double courant = 0.8;
  for (double left = duration; left > 0;) {
    const double dt = std::min(left, courant / crossing_rate_);
    left -= dt;
    step(dt, vectorised);
  }
}

void Body::step(double dt, bool vectorised) {
  constexpr int tile_size = 64;
  amr::Block old;
  amr::Block tile;
  const auto copy = [](const amr::View& from, const amr::View& to, const amr::Box& box) {
    for (int q = 0; q < from.variables; ++q) {
      amr::for_each_row(box,
                        [&](const amr::Index& row) { std::copy_n(&from(row, q), box.size(0), &to(row, q)); });
    }
  };
  crossing_rate_ = 0;
  fill_halo();
  old = block_;
  amr::for_each_cell(
      geometry_.domain().coarsened(tile_size, geometry_.dimensions), [&](const amr::Index& corner) {
        const amr::Box interior = amr::intersection(
            amr::single_cell(corner).refined(tile_size, geometry_.dimensions), geometry_.domain());
        const amr::View view =
            tile.reshape(interior.grown(amr::sweep_halo, geometry_.dimensions), old.view().variables);
        copy(old.view(), view, view.box);
        const amr::StepReport report = solid_.advance({.state = view,
                                                       .interior = interior,
                                                       .geometry = geometry_,
                                                       .dt = dt,
                                                       .reversed = reversed_,
                                                       .vectorised = vectorised});
        if (report.failed_cell) throw std::runtime_error("a cell failed");
        copy(view, block_.view(), interior);
        crossing_rate_ = std::max(crossing_rate_, report.crossing_rate);
        repairs += report.repairs;
      });
  reversed_ = !reversed_;
}

field::Values Body::at(const amr::Index& cell) {
  field::Values values{};
  solid_.observe(block_.view().run(cell, 1), {values.data()});
  return values;
}

double Body::total(int variable) {
  double sum = 0;
  amr::for_each_cell(geometry_.domain(), [&](const amr::Index& cell) {
    sum += block_.view()(cell, variable) * geometry_.volume(cell[0]);
  });
  return sum;
}

}  // namespace specimen
