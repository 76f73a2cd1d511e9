#include "amr/exchange/restriction.hpp"

#include "amr/exchange/interpolation.hpp"
#include "amr/grid/copy.hpp"
#include "amr/kernel/tile_step.hpp"

namespace ghostwave::amr {
namespace {

/// A coarse step advances the covered cells within a halo of open ones, and reads a halo beyond those.
bool is_buried(const Level& fine, int tile, int ratio) {
  bool buried = true;
  const Box reach = fine.box(tile).grown(2 * sweep_halo * ratio, fine.geometry().dimensions);
  fine.lattice().for_each_overlap(
      reach, [&](const Lattice::Overlap& part) { buried = buried && fine.find(part.slot) >= 0; });
  return buried;
}

}  // namespace

Restriction::Restriction(Communicator& communicator, const std::vector<FieldSpec>& specs, const Level& coarse,
                         const Level& fine, int ratio)
    : specs_(specs),
      fine_grid_(fine.geometry()),
      ratio_(ratio),
      team_(communicator.team()),
      to_parents_(communicator) {
  for (const int tile : fine.tiles_in_reach(&coarse, ratio)) {
    const int parent = coarse.find(parent_slot(fine.slot(tile), ratio));
    const Box cells = fine.box(tile).coarsened(ratio, fine_grid_.dimensions);
    const bool buried = is_buried(fine, tile, ratio);
    for (int field = 0; field < fine.fields(); ++field) {
      if (!coarse.holds(field, parent)) continue;
      if (!fine.holds(field, tile) || fine.owner(tile) == coarse.owner(parent)) {
        if (coarse.is_local(parent))
          patches_.push_back({field, fine.view(field, tile), coarse.view(field, parent), cells, buried});
        continue;
      }
      View buffer;
      if (fine.is_local(tile)) {
        buffer = buffers_.emplace_back(cells, specs[field].size()).view();
        patches_.push_back({field, fine.view(field, tile), buffer, cells, buried});
      }
      to_parents_.add({fine.owner(tile), buffer, cells}, coarse.end(field, parent, cells));
    }
  }
}

void Restriction::run(bool everywhere) {
  team_.for_each(patches_.size(), [&](int index, int /*thread*/) {
    const Patch& patch = patches_[index];
    const FieldSpec& spec = specs_[patch.field];
    if (!has_run_) fill(patch.coarse, patch.cells, spec.blank);
    if (!patch.fine || (patch.buried && !everywhere && has_run_)) return;
    spec.for_each_shared_run([&](int first, int count) {
      average_down(fine_grid_, ratio_, patch.fine.slice(first, count), patch.coarse.slice(first, count),
                   patch.cells);
    });
  });
  to_parents_.run();
  has_run_ = true;
}

}  // namespace ghostwave::amr
