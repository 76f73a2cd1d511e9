#include "coupling/cut_cell/exterior_state.hpp"

#include "coupling/body.hpp"

namespace ghostwave::coupling::cut_cell {

ExteriorStates find_exterior_states(const MaterialTile& tile, const Face& face, const FaceRule& rule,
                                    std::span<const std::ptrdiff_t> cells,
                                    std::span<const amr::Point> positions, double time) {
  const Participant& participant = *tile.material.participant;
  const int variable_count = tile.layout.state_count;
  const int count = static_cast<int>(cells.size());
  amr::Table stored;
  Body{.properties = &tile.material, .view = tile.view}.gather(cells, stored);
  ExteriorStates states{.inside = {variable_count, count}};
  participant.to_primitive(stored.columns(), states.inside.columns());
  states.outside = states.inside;

  // Boundary::fill starts from the mirror image.
  for (int q = 0; q < variable_count; ++q) {
    if ((tile.material.traits.variables[q].odd_axes >> face.axis & 1U) == 0) continue;
    for (int i = 0; i < count; ++i) stored[q][i] = -stored[q][i];
  }
  participant.to_primitive(stored.columns(), states.outside.columns());
  states.unconverged_count = rule.patch->boundary->fill({.participant = participant,
                                                         .traits = tile.material.traits,
                                                         .material = tile.index,
                                                         .axis = face.axis,
                                                         .outward = rule.patch->outward(),
                                                         .time = time,
                                                         .positions = positions,
                                                         .inside = states.inside.columns(),
                                                         .adjacent = states.inside.columns()},
                                                        states.outside.columns());
  return states;
}

}  // namespace ghostwave::coupling::cut_cell
