// Internal.
#pragma once

#include <functional>
#include <vector>

#include "amr/grid/columns.hpp"
#include "amr/grid/geometry.hpp"
#include "amr/grid/variable.hpp"
#include "amr/grid/view.hpp"
#include "amr/levels/field_group.hpp"

namespace ghostwave::amr {

/// All that the grid knows about one material's data.
struct FieldSpec {
  std::vector<Variable> variables{};
  std::vector<double> blank{};  ///< The state of cells that the field does not reach.
  int outside = -1;             ///< A variable that is positive where the field is not real, if there is one.
  std::function<void(ConstColumns, double*)> check{};  ///< Writes 1 for each physical state, else 0.
  /// If given, it amends a copy of cells that reach beyond the grid's edges, before they are interpolated.
  std::function<void(const Geometry&, const View&)> extrapolate{};
  /// Variables that stay blank except on the finest level, well away from its edges. It may be short.
  std::vector<bool> finest_only{};
  /// What a checkpoint stores. If it is empty, that is every variable, at the cells.
  std::vector<FieldGroup> restart_groups{};
  /// It lies wholly on the finest level, and a GroupExchange fills its halos. A new tile starts blank.
  bool is_single_level = false;

  [[nodiscard]] int size() const { return static_cast<int>(variables.size()); }

  /// Calls `visit(first, count)` for each run of the other variables, which pass between levels.
  template <class Visit>
  void for_each_shared_run(Visit&& visit) const {
    for (int first = 0, end = 0; first < size(); first = ++end) {
      while (end < size() && (end >= std::ssize(finest_only) || !finest_only[end])) ++end;
      if (end > first) visit(first, end - first);
    }
  }
};

}  // namespace ghostwave::amr
