// Internal. Which `coupling.method` runs a problem, and what each cannot do.
#pragma once

#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling {

inline const char* get_method_name(Method method) {
  return method == Method::cut_cell ? "cut_cell" : "level_set";
}

/// The case's choice, or else `cut_cell` if it can run the problem's materials and boundaries.
Method choose_method(const Problem& problem, const config::Section& root);

/// Throws config::InputError if the problem's method cannot run it. Returns a warning if that is not the
/// default method, and the case did not choose it.
std::optional<std::string> check_method(const Problem& problem, const config::Section& root);

}  // namespace ghostwave::coupling
