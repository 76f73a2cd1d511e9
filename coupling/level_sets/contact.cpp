#include "coupling/level_sets/contact.hpp"

namespace ghostwave::coupling {
namespace {

using V = amr::simd::Vector;

/// A wider gap than this, in cells, cannot have come from one step's truncation error.
constexpr double widest_false_gap = 0.5;

/// The first body's say in where a shared surface lies.
double say_of(const Body& a, const Body& b, std::ptrdiff_t at, bool have_states) {
  const Traits& first = a.properties->traits;
  const Traits& second = b.properties->traits;
  if (const int lead = a.nature().precedence - b.nature().precedence; lead != 0) return lead > 0 ? 1 : 0;
  if (!first.conserved || !second.conserved || !have_states) return 0.5;
  return a.density(at) / (a.density(at) + b.density(at));
}

/// Makes two level sets opposite in the cells that `pick(Lanes, gap)` selects.
template <class Pick>
void join(const Body& a, const Body& b, Pick&& pick) {
  double* first = a.level_set();
  double* second = b.level_set();
  const auto is_picked = [&](const Lanes& lanes) {
    return pick(lanes, lanes.load(first) + lanes.load(second));
  };
  for_each_picked(a.view, a.interior, is_picked, [&](std::ptrdiff_t at) {
    const double say = say_of(a, b, at, a.bonds()[at] > bond::none && b.bonds()[at] > bond::none);
    const double joint = say * first[at] - (1 - say) * second[at];
    first[at] = std::abs(joint) < band::least ? -band::least : joint;
    second[at] = -first[at];
  });
}

template <class Visit>
void for_each_pair(std::span<const Body> bodies, Visit&& visit) {
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    for (std::size_t j = i + 1; j < bodies.size(); ++j) {
      if (!bodies[i].properties->traits.rigid || !bodies[j].properties->traits.rigid)
        visit(bodies[i], bodies[j]);
    }
  }
}

}  // namespace

void reconcile(std::span<const Body> bodies) {
  for_each_pair(bodies, [](const Body& a, const Body& b) {
    join(a, b, [&](const Lanes& lanes, const V& gap) {
      const V first = lanes.load(a.bonds());
      const V second = lanes.load(b.bonds());
      return gap < V(widest_false_gap) && amr::simd::min(first, second) > V(bond::none) &&
             (first == V(bond::with(b.material)) || second == V(bond::with(a.material)));
    });
  });
  // This only raises level sets, so no pair undoes another's work.
  for_each_pair(bodies, [](const Body& a, const Body& b) {
    join(a, b, [](const Lanes& /*lanes*/, const V& gap) { return gap < V(0.0); });
  });
}

}  // namespace ghostwave::coupling
