// Internal.
#pragma once

#include "coupling/neighbourhood.hpp"

namespace ghostwave::coupling {

/// Weighted means of states, taken as differences from the first, so that a uniform state is read exactly.
class Means {
 public:
  void clear();
  [[nodiscard]] int count() const { return static_cast<int>(ends_.size()); }

  void include(int index, double weight) { terms_.push_back({index, weight}); }
  /// Makes one mean of the terms included since the last, whose weights sum to `total`.
  void close(double total);

  amr::Columns of(amr::ConstColumns states, int variables, amr::Table& result) const;

 private:
  struct Term {
    int index = 0;
    double weight = 0;
  };

  std::vector<Term> terms_;
  std::vector<int> ends_;
};

/// A batch of points on one body's surface, at which the real cells about each give its state.
///
/// A probe that reached deeper would find a diverging wave stronger than it is at the surface, and a convex
/// body would gain energy at each reflection.
class Probes {
 public:
  void clear();

  /// Adds the point `surface`, counted in cells from the cell `at`, where the body lies toward the unit
  /// vector `inward`. Returns false, and adds nothing, if no real cell shares a corner with `at`.
  bool add(const Body& body, const Neighbourhood& around, std::ptrdiff_t at, const Vector3& surface,
           const Vector3& inward);

  /// The primitive state at each point. Valid until the next call.
  amr::ConstColumns read(const Body& body);

 private:
  Means means_;
  std::vector<std::ptrdiff_t> cells_;  ///< One for each term of the means.
  amr::Table stored_;
  amr::Table primitive_;
  amr::Table result_;
};

}  // namespace ghostwave::coupling
