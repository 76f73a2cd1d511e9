// One solid on one block of cells, stepped through the Participant interface alone.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "coupling/participant.hpp"

namespace specimen {

namespace amr = ghostwave::amr;
namespace field = ghostwave::coupling::field;
using ghostwave::coupling::Participant;
using Settings = std::vector<std::string>;  ///< Each is "dotted.path=value".

Settings operator+(Settings first, const Settings& second);

Settings copper();     ///< Romenskii, elastic.
Settings aluminium();  ///< Romenskii, elastic.
Settings steel();      ///< Hugoniot, elastic.
Settings yielding_at(double stress);
Settings johnson_cook();

std::unique_ptr<Participant> make(const Settings& material);
ghostwave::coupling::InitialState region(const Participant& solid, const Settings& state);
std::vector<double> primitive(const Participant& solid, const Settings& state);
field::Values observe(const Participant& solid, const std::vector<double>& primitive);

amr::Geometry line(int cells, double length, amr::Boundary boundary = amr::Boundary::transmissive);

class Body {
 public:
  Body(const Participant& solid, const amr::Geometry& geometry,
       const ghostwave::coupling::InitialState& state);

  void step(double dt, bool vectorised = true);
  /// Steps as long as stability allows.
  void advance(double duration, bool vectorised = true);

  [[nodiscard]] field::Values at(const amr::Index& cell);
  [[nodiscard]] field::Values at(double x) { return at(geometry_.cell_at({x, 0, 0})); }
  [[nodiscard]] double total(int variable);

  long long repairs = 0;

 private:
  void fill_halo();

  const Participant& solid_;
  amr::Geometry geometry_;
  amr::Block block_;
  double crossing_rate_ = 0;
  bool reversed_ = false;
};

/// `left` below x = `split`, and `right` above.
ghostwave::coupling::InitialState two_states(const Participant& solid, const Settings& left,
                                             const Settings& right, double split);

}  // namespace specimen
