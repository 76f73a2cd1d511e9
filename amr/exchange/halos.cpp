#include "amr/exchange/halos.hpp"

#include "amr/exchange/images.hpp"
#include "amr/grid/copy.hpp"

namespace ghostwave::amr {

Halos::Halos(Communicator& communicator, const std::vector<FieldSpec>& specs, const Level& level,
             const Level* coarser, int ratio, bool is_finest)
    : specs_(specs),
      level_(level),
      team_(communicator.team()),
      is_finest_(is_finest),
      sources_(level.local_count()),
      neighbours_(communicator),
      coarse_(communicator),
      scratch_{{.interpolator = Interpolator(level.geometry(), ratio)}} {
  for (const int tile : level.tiles_in_reach(coarser, ratio)) plan_tile(tile, coarser, ratio);
}

void Halos::plan_tile(int tile, const Level* coarser, int ratio) {
  const bool local = level_.is_local(tile);
  const Box interior = level_.box(tile);
  level_.lattice().for_each_overlap(level_.padded_box(tile), [&](const Lattice::Overlap& part) {
    if (part.here == interior) return;
    const int source = level_.find(part.slot);
    for (int field = 0; field < level_.fields(); ++field) {
      if (!level_.holds(field, tile) || specs_[field].is_single_level) continue;
      if (local && (source < 0 || level_.holds(field, source))) {
        sources_[level_.local_index(field, tile)].push_back(
            source >= 0 && level_.is_local(source) ? level_.local_index(field, source) : -1);
      }
      if (source < 0) {
        plan_gap(field, tile, part.here, *coarser, ratio);
      } else if (level_.holds(field, source)) {
        neighbours_.add(level_.end(field, source, part.there), level_.end(field, tile, part.here),
                        level_.is_local(source) ? level_.local_index(field, source) : 0);
      } else if (local) {
        blanks_.push_back({field, level_.view(field, tile), part.here});
      }
    }
  });
}

void Halos::plan_gap(int field, int tile, const Box& cells, const Level& coarser, int ratio) {
  // The stencil lies within the parent and its halo, which already obeys the boundary conditions.
  const Box stencil = scratch_.front().interpolator.stencil(cells);
  View kept;
  if (level_.is_local(tile)) {
    const int variables = specs_[field].size();
    gaps_.push_back({field, level_.view(field, tile), cells, {stencil, variables}, {stencil, variables}});
    kept = gaps_.back().end.view();
  }
  const int parent = coarser.find(parent_slot(level_.slot(tile), ratio));
  coarse_.add(coarser.end(field, parent, stencil), {level_.owner(tile), kept, stencil});
}

void Halos::keep_coarse_start() {
  coarse_.run();
  team_.for_each(gaps_.size(), [&](int index, int /*thread*/) {
    const View end = gaps_[index].end.view();
    std::copy_n(end.data, end.plane() * end.variables, gaps_[index].start.view().data);
  });
}

void Halos::keep_coarse_end() { coarse_.run(); }

void Halos::fill(double fraction) {
  if (changed_.empty()) changed_ = anything();
  neighbours_.run(changed_);
  team_.for_each(blanks_.size(), [&](int index, int /*thread*/) {
    const auto& [field, view, cells] = blanks_[index];
    const FieldSpec& spec = specs_[field];
    // Nothing but reinitialisation acts so far from a body.
    const bool all = !has_filled_ || spec.outside < 0;
    amr::fill(all ? view : view.slice(spec.outside, 1), cells,
              std::span(spec.blank).subspan(all ? 0 : spec.outside));
  });
  scratch_.resize(team_.size(), scratch_.front());
  team_.for_each(gaps_.size(), [&](int index, int thread) {
    Gap& gap = gaps_[index];
    const View start = gap.start.view();
    const View end = gap.end.view();
    View coarse = fraction == 0 ? start : end;
    if (fraction > 0 && fraction < 1) {
      coarse = scratch_[thread].blended.reshape(end.box, end.variables);
      for (std::ptrdiff_t at = 0, size = end.plane() * end.variables; at < size; ++at) {
        coarse.data[at] = start.data[at] + fraction * (end.data[at] - start.data[at]);
      }
    }
    scratch_[thread].interpolator.fill(specs_[gap.field], coarse, gap.view, gap.cells);
  });
  fill_edges(true);
  has_filled_ = true;
}

void Halos::refresh() {
  neighbours_.run(changed_);
  fill_edges(false);
}

std::vector<Changes> Halos::anything() const {
  std::vector<Changes> changed(level_.local_count());
  level_.for_each_local([&](int field, int tile, const View& view) {
    Changes& changes = changed[level_.local_index(field, tile)];
    if (!has_filled_ || is_finest_) return changes.push_back({0, view.variables});
    specs_[field].for_each_shared_run([&](int first, int count) { changes.push_back({first, count}); });
  });
  return changed;
}

void Halos::fill_edges(bool everywhere) {
  const Geometry& grid = level_.geometry();
  std::vector<unsigned> stirred(changed_.size());
  level_.for_each_local(team_, [&](int field, int tile, int /*thread*/) {
    if (specs_[field].is_single_level) return;
    const int index = level_.local_index(field, tile);
    stirred[index] = find_changed_edges(changed_[index], specs_[field].outside);
  });
  level_.for_each_local(team_, [&](int field, int tile, int /*thread*/) {
    const int index = level_.local_index(field, tile);
    if (specs_[field].is_single_level || (!everywhere && changed_[index].empty())) return;
    unsigned edges = stirred[index];
    for (const int source : sources_[index]) edges |= source < 0 ? every_edge : stirred[source];
    fill_images(grid, specs_[field], level_.view(field, tile), edges);
  });
  changed_.clear();
}

}  // namespace ghostwave::amr
