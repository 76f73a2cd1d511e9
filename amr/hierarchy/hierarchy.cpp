#include "amr/hierarchy/hierarchy.hpp"

#include "amr/grid/copy.hpp"

namespace ghostwave::amr {

Hierarchy::Hierarchy(Communicator& communicator, GridPlan plan, std::vector<FieldSpec> specs)
    : communicator_(communicator), plan_(std::move(plan)), specs_(std::move(specs)), tiers_(plan_.levels()) {
  for (int index = 0; index < plan_.levels(); ++index) {
    tiers_[index].level =
        std::make_unique<Level>(lattice_of(plan_, index), plan_.halo, LevelLayout{}, communicator.rank());
  }
}

int Hierarchy::depth() const {
  return static_cast<int>(
      std::ranges::count_if(tiers_, [](const Tier& tier) { return tier.level->tiles() > 0; }));
}

long long Hierarchy::adopt(const Layout& layout, const Painter& paint) {
  long long migrated = 0;
  bool coarser_changed = false;
  for (int index = 0; index < plan_.levels(); ++index) {
    const bool changed = layout[index] != level(index).layout();
    if (changed) migrated += rebuild(index, layout[index], paint);
    if (changed || coarser_changed) plan_tier(index);
    coarser_changed = changed;
  }
  return migrated;
}

long long Hierarchy::rebuild(int index, const LevelLayout& layout, const Painter& paint) {
  Tier& tier = tiers_[index];
  const std::unique_ptr<Level> old = std::move(tier.level);
  tier = {};
  tier.level = std::make_unique<Level>(old->lattice(), plan_.halo, layout, communicator_.rank());
  Level& next = *tier.level;

  Transfer migration(communicator_);
  std::vector<std::pair<int, int>> fresh;
  const auto provide = [&](int field, int tile) {
    const int before = old->find(next.slot(tile));
    const bool kept = before >= 0 && old->holds(field, before);
    if (kept && old->owner(before) == next.owner(tile)) {
      if (next.is_local(tile)) next.storage(field, tile) = std::move(old->storage(field, before));
      return;
    }
    if (next.is_local(tile)) {
      const Box padded = next.padded_box(tile);
      next.storage(field, tile) = std::make_unique<TileStorage>(communicator_, padded, specs_[field].size());
      fill(next.view(field, tile), padded, specs_[field].blank);
      if (!kept && paint) paint(index, field, next.view(field, tile), next.box(tile));
    }
    const Box owned = get_owned_box(next.geometry(), next.box(tile),
                                    specs_[field].is_single_level ? Centring::node : Centring::cell);
    if (kept) migration.add(old->end(field, before, owned), next.end(field, tile, owned));
    if (before < 0 && index > 0 && !paint && !specs_[field].is_single_level) fresh.emplace_back(field, tile);
  };

  const bool is_base = index == 0;
  std::vector<int> tiles =
      next.tiles_in_reach(is_base ? nullptr : &level(index - 1), is_base ? 1 : plan_.ratios[index - 1]);
  long long migrated = 0;
  for (const int before : old->local_tiles()) {
    const int tile = next.find(old->slot(before));
    if (tile < 0 || next.is_local(tile)) continue;
    tiles.push_back(tile);
    ++migrated;
  }
  std::ranges::sort(tiles);
  tiles.erase(std::unique(tiles.begin(), tiles.end()), tiles.end());
  for (const int tile : tiles) {
    for (int field = 0; field < next.fields(); ++field) {
      if (next.holds(field, tile)) provide(field, tile);
    }
  }

  std::array<long long, 2> counts{migrated, std::ssize(fresh)};
  communicator_.sum(counts);
  if (counts[0] > 0) migration.run();
  if (counts[1] > 0) interpolate_new_tiles(index, fresh);
  return counts[0];
}

void Hierarchy::interpolate_new_tiles(int index, const std::vector<std::pair<int, int>>& fresh) {
  fill_halos(index);
  const Level& fine = level(index);
  const Level& coarse = level(index - 1);
  const int ratio = plan_.ratios[index - 1];
  Interpolator interpolator(fine.geometry(), ratio);
  Transfer from_parents(communicator_);
  std::vector<Block> stencils(fresh.size());
  for (std::size_t i = 0; i < fresh.size(); ++i) {
    const auto [field, tile] = fresh[i];
    const Box cells = interpolator.stencil(fine.box(tile));
    const View kept = fine.is_local(tile) ? stencils[i].reshape(cells, specs_[field].size()) : View{};
    from_parents.add(coarse.end(field, coarse.find(parent_slot(fine.slot(tile), ratio)), cells),
                     {fine.owner(tile), kept, cells});
  }
  from_parents.run();
  std::vector<Interpolator> interpolators(communicator_.team().size(), interpolator);
  communicator_.team().for_each(fresh.size(), [&](int i, int thread) {
    const auto [field, tile] = fresh[i];
    if (fine.is_local(tile))
      interpolators[thread].fill(specs_[field], stencils[i].view(), fine.view(field, tile), fine.box(tile));
  });
}

void Hierarchy::plan_tier(int index) {
  Tier& tier = tiers_[index];
  const Level* coarser = index > 0 ? &level(index - 1) : nullptr;
  const int ratio = index > 0 ? plan_.ratios[index - 1] : 1;
  tier.halos = std::make_unique<Halos>(communicator_, specs_, *tier.level, coarser, ratio,
                                       index + 1 == plan_.levels());
  if (coarser == nullptr) return;
  tier.restriction = std::make_unique<Restriction>(communicator_, specs_, *coarser, *tier.level, ratio);
  tier.fluxes = std::make_unique<FluxRegister>(communicator_, specs_, *coarser, *tier.level, ratio);
}

void Hierarchy::fill_halos(int levels) {
  for (int index = 0; index < std::min(levels, depth()); ++index) {
    halos(index).keep_coarse_end();
    halos(index).fill(1);
  }
}

void Hierarchy::list_taps(int level, int field, int tile, std::vector<FluxTap>& taps) const {
  taps.clear();
  const int local = tiers_[level].level->local_index(field, tile);
  if (level > 0) taps = tiers_[level].fluxes->fine_taps(local);
  if (level + 1 < depth())
    std::ranges::copy(tiers_[level + 1].fluxes->coarse_taps(local), std::back_inserter(taps));
}

long long Hierarchy::synchronise(int level, bool everywhere) {
  tiers_[level + 1].restriction->run(everywhere);
  return tiers_[level + 1].fluxes->reflux();
}

void Hierarchy::for_each_part(int level, const Box& box,
                              const std::function<void(const Box&, bool)>& visit) const {
  if (level + 1 >= depth()) return visit(box, false);
  const Level& fine = *tiers_[level + 1].level;
  const Geometry& grid = tiers_[level].level->geometry();
  const int ratio = plan_.ratios[level];
  fine.lattice().for_each_overlap(box.refined(ratio, grid.dimensions), [&](const Lattice::Overlap& part) {
    Box cells = part.here.coarsened(ratio, grid.dimensions);
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      if (grid.periodic(axis)) continue;
      if (cells.lower[axis] == 0) cells.lower[axis] = box.lower[axis];
      if (cells.upper[axis] == grid.cells[axis]) cells.upper[axis] = box.upper[axis];
    }
    visit(cells, fine.find(part.slot) >= 0);
  });
}

}  // namespace ghostwave::amr
