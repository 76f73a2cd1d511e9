#include "coupling/scheme/level_set_scheme.hpp"

#include "coupling/scheme/initial_state.hpp"

namespace ghostwave::coupling {

void LevelSetScheme::start() {
  paint_levels([&](int level, int material, const amr::View& view, const amr::Box& cells) {
    paint(problem_, material, problem_.grid.geometry(level), view, cells);
  });
  shared_counts_ = {};
  complete_import();
}

void LevelSetScheme::complete_import() { clock_.crossing_rate = measure_crossing_rate(); }

}  // namespace ghostwave::coupling
