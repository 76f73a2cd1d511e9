#include "orchestrator/output/migration/saved_grids.hpp"

#include <ranges>

#include "amr/grid/copy.hpp"
#include "coupling/cut_cell/fields.hpp"
#include "coupling/level_sets/level_set.hpp"
#include "coupling/neighbourhood.hpp"
#include "coupling/scheme/storage.hpp"

namespace ghostwave::output {
namespace {

using coupling::Body;
using coupling::Material;
using coupling::Problem;
namespace plane = coupling::plane;

/// The variables between a material's state and its boundaries' memory, in the file.
int count_interface_variables(const Material& material, int dimensions, const SavedState& state) {
  if (!state.saved_grid->has_level_sets) return 0;
  if (!state.opening) return plane::fill;
  // The level set, a mask, the fill and four debts; then a displacement, a phase's debt and debts of shear.
  const bool shears = material.traits.solid && !material.traits.rigid;
  return 7 + dimensions + (material.is_mixture() ? 1 : 0) + (shears ? dimensions * (dimensions - 1) / 2 : 0);
}

/// Which materials a tile holds, or would inherit from the tile below it.
bool inherits_material(const amr::GridPlan& plan, const amr::Layout& saved, int material, int level,
                       amr::Index slot) {
  for (;; slot = amr::parent_slot(slot, plan.ratios[--level])) {
    const std::vector<amr::Index>& slots = saved[level].slots;
    const auto found = std::ranges::lower_bound(slots, slot, amr::precedes_on_curve);
    if (found != slots.end() && *found == slot) return saved[level].holds[material][found - slots.begin()];
  }
}

void inherit_materials(const amr::GridPlan& plan, const amr::Layout& saved, amr::Layout& layout) {
  for (int level = 0; level < std::ssize(layout); ++level) {
    layout[level].holds.assign(saved.front().holds.size(), {});
    for (int material = 0; material < std::ssize(layout[level].holds); ++material) {
      for (const amr::Index& slot : layout[level].slots)
        layout[level].holds[material].push_back(inherits_material(plan, saved, material, level, slot));
    }
  }
}

/// The saved tiles, and those that a material of one level needs on the finest.
amr::Layout plan_layout(const amr::Hierarchy& hierarchy, const amr::Layout& saved) {
  const amr::GridPlan& plan = hierarchy.plan();
  const std::vector<amr::FieldSpec>& specs = hierarchy.specs();
  std::vector<amr::SlotSet> slots;
  for (const amr::LevelLayout& level : saved) slots.emplace_back(level.slots.begin(), level.slots.end());
  for (int level = 0; level + 1 < plan.levels(); ++level) {
    const amr::Box all = amr::lattice_of(plan, level + 1).slots();
    for (int material = 0; material < std::ssize(specs); ++material) {
      for (const amr::Index& slot : slots[level]) {
        if (!specs[material].is_single_level || !inherits_material(plan, saved, material, level, slot))
          continue;
        const amr::Box children = amr::single_cell(slot).refined(plan.ratios[level], plan.base.dimensions);
        amr::for_each_cell(amr::intersection(children, all),
                           [&](const amr::Index& child) { slots[level + 1].insert(child); });
      }
    }
  }
  amr::Layout layout = amr::nest(plan, slots);
  inherit_materials(plan, saved, layout);
  for (int level = 0; level + 1 < plan.levels(); ++level) {
    for (std::size_t material = 0; material < specs.size(); ++material) {
      if (specs[material].is_single_level) std::ranges::fill(layout[level].holds[material], false);
    }
  }
  return layout;
}

/// The file's values, on tiles of their own. The extremes are one more field.
class SavedGrid {
 public:
  SavedGrid(const coupling::Scheme& scheme, const SavedState& state, const Extremes* extremes)
      : problem_(scheme.problem()),
        state_(state),
        layout_(state.saved_grid->layout),
        grid_(scheme.hierarchy().communicator(), make_plan(), make_specs(extremes)) {
    for (amr::LevelLayout& level : layout_) {
      level.holds.resize(grid_.specs().size(), std::vector<bool>(level.slots.size(), true));
      level.owners = amr::balance(std::vector<double>(level.slots.size(), 1), grid_.communicator().size());
    }
    grid_.adopt(layout_, [](int, int, const amr::View&, const amr::Box&) {});
  }

  /// In the file a level's extremes follow its materials, and a material's memory its interface variables.
  [[nodiscard]] std::vector<amr::Piece> list_pieces() const {
    std::vector<amr::Piece> pieces;
    for (int index = 0; index < grid_.depth(); ++index) {
      const amr::Level& level = grid_.level(index);
      for (const bool is_extremes : {false, true}) {
        level.for_each_held([&](int field, int tile) {
          if (is_extremes != (field == std::ssize(problem_.materials))) return;
          pieces.push_back({level.box(tile), is_extremes ? Extremes::variables : count_saved_variables(field),
                            level.view(field, tile)});
        });
      }
    }
    return pieces;
  }

  /// Interpolates to the tiles of `target`, on their ranks.
  void move_to(const amr::Hierarchy& target) {
    amr::Layout layout;
    for (int level = 0; level < grid_.plan().levels(); ++level)
      layout.push_back(target.level(std::min(level, target.plan().levels() - 1)).layout());
    inherit_materials(grid_.plan(), layout_, layout);
    grid_.adopt(layout);
    grid_.fill_halos(grid_.depth());
  }

  /// The level that has the cells of one of the problem's.
  [[nodiscard]] const amr::Level& get_level(int index) const {
    return grid_.level(index + grid_.plan().levels() - problem_.grid.levels());
  }

  [[nodiscard]] int count_saved_variables(int index) const {
    const Material& material = problem_.materials[index];
    return material.variables() + coupling::memory_planes(material.patches) +
           count_interface_variables(material, problem_.grid.base.dimensions, state_);
  }

 private:
  [[nodiscard]] amr::GridPlan make_plan() const {
    amr::GridPlan plan = problem_.grid;
    if (std::ssize(layout_) > plan.levels()) plan.ratios = {1};
    return plan;
  }

  [[nodiscard]] std::vector<amr::FieldSpec> make_specs(const Extremes* extremes) const {
    std::vector<amr::FieldSpec> specs;
    for (int index = 0; index < std::ssize(problem_.materials); ++index) {
      const Material& material = problem_.materials[index];
      amr::FieldSpec& spec = specs.emplace_back(coupling::make_state_spec(problem_, material));
      spec.variables.resize(count_saved_variables(index), {.transport = amr::Transport::passive});
      spec.blank.resize(spec.size(), 0);
      if (!state_.saved_grid->has_level_sets) continue;
      spec.outside = material.variables() + plane::level_set;
      spec.blank[spec.outside] = coupling::band::far;
    }
    if (extremes != nullptr) specs.push_back(extremes->hierarchy().specs().front());
    return specs;
  }

  const Problem& problem_;
  const SavedState& state_;
  amr::Layout layout_;
  amr::Hierarchy grid_;
};

/// Format 1 left stale states in its ghost cells. One that the surface cuts takes its real neighbours' mean.
void extend_real_states(const Body& body) {
  const coupling::Neighbourhood around(body);
  ((body.real_cells().grown() - body.real_cells()) & body.cells()).for_each([&](std::ptrdiff_t at) {
    double total = 0;
    for (const auto& member : around) {
      if (body.level_set()[at + member.step] > 0) continue;
      const double weight = std::pow(member.tent, 4);
      total += weight;
      for (int q = 0; q < body.variables(); ++q) {
        double* value = body.view[q] + at;
        *value = std::lerp(*value, value[member.step], weight / total);
      }
    }
  });
}

/// The materials' volume fractions in one cell. Returns whether they leave no vacuum.
bool compute_fractions(std::span<const Body> bodies, const SavedState& state, bool is_finest,
                       std::ptrdiff_t at, std::span<double> fractions) {
  constexpr double full = 0.999;  // The planes of two level sets that touch agree to about this.
  double covered = 0;
  double rigid = 0;
  double others = 0;
  for (const auto& [body, fraction] : std::views::zip(bodies, fractions)) {
    const bool is_rigid = body.properties->traits.rigid;
    fraction = !state.saved_grid->has_level_sets ? 1
               : is_finest                       ? coupling::volume_fraction(body, at)
                                                 : static_cast<double>(body.level_set()[at] <= 0);
    covered += fraction;
    if (state.saved_grid->has_level_sets && state.opening && is_finest && !is_rigid && fraction < 1)
      fraction = std::max(body.fills()[at], 0.0);
    (is_rigid ? rigid : others) += fraction;
  }
  const bool is_full = covered > full || rigid + others > 1;
  for (const auto& [body, fraction] : std::views::zip(bodies, fractions)) {
    if (is_full && others > 0 && !body.properties->traits.rigid)
      fraction = fraction / others * std::max(1 - rigid, 0.0);
  }
  return is_full;
}

/// Writes the variables of cut_cell::FieldLayout that Scheme::complete_import needs.
void write_cut_cells(std::span<const Body> saved, std::span<const amr::View> views, const SavedState& state,
                     const amr::Geometry& grid, bool is_finest) {
  std::vector<coupling::cut_cell::FieldLayout> layouts;
  for (const Body& body : saved) layouts.emplace_back(*body.properties, grid);
  std::vector<double> fractions(saved.size());
  amr::for_each_cell(saved.front().interior, [&](const amr::Index& cell) {
    const std::ptrdiff_t at = saved.front().view.offset(cell);
    const bool is_full = compute_fractions(saved, state, is_finest, at, fractions);
    double open = 1;
    double fluids = 0;
    std::size_t nearest = saved.size();
    for (std::size_t index = 0; index < saved.size(); ++index) {
      if (!saved[index].properties->is_fluid()) {
        open -= fractions[index];
        continue;
      }
      fluids += fractions[index];
      const double distance = saved[index].level_set()[at];
      if (distance < (nearest < saved.size() ? saved[nearest].level_set()[at] : coupling::LevelSet::uncut))
        nearest = index;
    }
    for (const auto& [index, layout] : std::views::enumerate(layouts)) {
      const Material& material = *saved[index].properties;
      const amr::View& view = views[index];
      if (!view) continue;
      const double fraction = fractions[index] < coupling::fill_rounding ? 0 : fractions[index];
      view(cell, layout.fill) = view(cell, layout.fraction) = fraction;
      view(cell, layout.level_set) = fraction >= 0.5 ? -coupling::band::far : coupling::band::far;
      if (material.is_fluid()) {
        // A rigid body's exact shape may leave a part of a cell open that its level set covers.
        view(cell, layout.fraction) = fluids > 0
                                          ? fraction / (is_full ? fluids : open)
                                          : static_cast<double>(is_full && std::cmp_equal(index, nearest));
      } else if (!material.traits.rigid) {
        view(cell, layout.mass) = fraction * grid.weight(cell[0]) * saved[index].density(at);
        for (int q = 0; q < layout.state_count && fraction == 0; ++q) view(cell, q) = material.sample[q];
      }
    }
  });
}

void import_tile(const coupling::Scheme& scheme, const SavedState& state, const SavedGrid& grid, int index,
                 int tile) {
  const Problem& problem = scheme.problem();
  const amr::Level& level = scheme.hierarchy().level(index);
  const bool is_finest = index + 1 == problem.grid.levels();
  std::vector<Body> saved;
  std::vector<amr::View> views;
  for (int material = 0; material < level.fields(); ++material) {
    const Body body = coupling::body_on(problem, grid.get_level(index), material, tile);
    if (!body.view) continue;
    saved.push_back(body);
    const amr::View view = views.emplace_back(level.view(material, tile));
    if (!view) continue;
    if (is_finest && !state.opening && state.saved_grid->has_level_sets) extend_real_states(body);
    const bool keeps_level_set = problem.method == coupling::Method::level_set;
    std::copy_n(body.view.data, view.plane() * (body.variables() + (keeps_level_set ? 1 : 0)), view.data);
    const std::ptrdiff_t memory_size = view.plane() * coupling::memory_planes(body.properties->patches);
    std::copy_n(body.view[body.view.variables] - memory_size, memory_size,
                view[view.variables] - memory_size);
  }
  if (problem.method == coupling::Method::cut_cell && !saved.empty())
    write_cut_cells(saved, views, state, level.geometry(), is_finest);
}

}  // namespace

void import_saved_grid(coupling::Scheme& scheme, const SavedState& state,
                       const std::function<Extremes*()>& start_extremes,
                       const std::function<void(const std::vector<amr::Piece>&)>& read) {
  const amr::Hierarchy& hierarchy = scheme.hierarchy();
  Extremes* extremes = nullptr;
  scheme.resume(state.clock, state.counts, plan_layout(hierarchy, state.layout), [&] {
    extremes = start_extremes();
    SavedGrid grid(scheme, state, extremes);
    read(grid.list_pieces());
    grid.move_to(hierarchy);
    for (int index = 0; index < hierarchy.depth(); ++index) {
      for (const int tile : hierarchy.level(index).local_tiles()) {
        import_tile(scheme, state, grid, index, tile);
        if (extremes == nullptr) continue;
        const amr::Box cells = hierarchy.level(index).box(tile);
        amr::copy(grid.get_level(index).view(hierarchy.level(index).fields(), tile), cells,
                  extremes->hierarchy().level(index).view(0, tile), cells.lower);
      }
    }
  });
  scheme.complete_import();
  if (extremes != nullptr) extremes->conclude_step();
}

}  // namespace ghostwave::output
