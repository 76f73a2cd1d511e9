// Internal. The count of every clamp, fallback and unconverged solve.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "amr/kernel/sweep_model.hpp"

namespace ghostwave::coupling {

struct Interventions {
  /// The coupling's own.
  enum Kind : int {
    unconverged_riemann,
    unphysical_star,
    unphysical_ghost,
    absorbed_fill,
    torn,
    parked_fragment,
    kinds
  };
  static constexpr std::array<std::string_view, kinds> names{
      "unconverged_riemann", "unphysical_star", "unphysical_ghost", "absorbed_fill", "torn",
      "parked_fragment"};

  explicit Interventions(std::size_t materials) : counts(kinds + materials * amr::most_interventions, 0) {}

  long long& operator[](Kind kind) { return counts[kind]; }
  /// One of those that a material's Traits name.
  long long& of(int material, int kind) { return counts[kinds + material * amr::most_interventions + kind]; }

  std::vector<long long> counts;
};

}  // namespace ghostwave::coupling
