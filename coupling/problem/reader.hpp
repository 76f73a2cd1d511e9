// Internal. The lists of a case file that describe the physical problem.
#pragma once

#include <functional>

#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling {

/// Collects the faults of independent parts of a case, so that the user sees them together.
class Faults {
 public:
  /// False if `read` met a fault.
  bool attempt(const std::function<void()>& read);
  /// Throws one config::InputError with all the faults so far, if there are any.
  void report() const;

 private:
  std::string messages_;
};

/// The lists `grid`, `boundaries`, `materials`, `regions`, `contacts`, `forces`, `coupling` and `numerics`.
std::vector<config::Schema> problem_schemas(const std::vector<Model>& models);

/// The problem is whole only if no fault is added. If its domain is unknown, it has no dimensions.
Problem read_problem(const config::Section& root, const std::vector<Model>& models, Faults& faults);

/// Decides from the regions and patches the method, and whether there are level sets.
void choose_storage(Problem& problem, const config::Section& root);

/// The keys with which any of the models gives a state, each once.
std::vector<config::Key> all_state_keys(const std::vector<Model>& models);

/// The index of the material that a list's key `material` names, or `vacuum`.
int read_region_material(const config::Section& entry, const Problem& problem);

/// The state that a list gives that material, which is one of the list `materials`.
InitialState read_region_state(const config::Section& entry, int index, const config::Section& materials,
                               const Problem& problem, const std::vector<Model>& models);

/// What is allowed but unwise in a whole problem, whose materials have been sampled.
std::vector<std::string> warnings_about(const Problem& problem, const config::Section& root);

}  // namespace ghostwave::coupling
