#include "coupling/forces/gravity.hpp"

#include "amr/kernel/pack.hpp"

namespace ghostwave::coupling {
namespace {

/// Changes the velocity of the matter in a box, and not its heat. Returns the momentum and energy that this
/// gives the cells: by their fills if `by_fill`, and else the real ones.
Amounts kick_cells(const Body& body, const amr::Geometry& grid, const amr::Box& cells, double dt,
                   bool by_fill) {
  namespace simd = amr::simd;
  using V = simd::Vector;
  const int length = cells.size(0);
  std::array<std::array<double, amr::largest_tile + 2 * interface_halo>, 2> along_x{};
  auto& [falls, volumes] = along_x;
  for (int i = 0; i < length; ++i) {
    falls[i] = dt * grid.fall(0, cells.lower[0] + i);
    volumes[i] = grid.volume(cells.lower[0] + i);
  }
  const bool has_level_set = body.has_level_set();
  const std::array planes{body.carried(0), body.carried(1), body.carried(2), body.carried(energy_amount)};
  std::array<V, 4> gains{V(0.0), V(0.0), V(0.0), V(0.0)};
  amr::for_each_row(cells, [&](const amr::Index& first) {
    const std::ptrdiff_t row = body.view.offset(first);
    std::array<V, 3> kick{V(0.0), V(dt * grid.fall(1, first[1])), V(dt * grid.fall(2, first[2]))};
    amr::for_each_pack(length, [&](const amr::Pack<V>& pack) {
      V volume = simd::select(pack.filled(), pack.load(volumes.data()), V(0.0));
      auto present = simd::uniform<V>(true);
      if (has_level_set) {
        const auto real = pack.load(body.level_set() + row) <= V(0.0);
        const V fill = pack.load(body.fills() + row);
        present = real || fill > V(0.0) || pack.load(body.bonds() + row) > V(bond::none);
        if (!simd::any(present)) return;
        volume = by_fill ? fill * volume : simd::select(real, volume, V(0.0));
      }
      V density(0.0);
      for (const int mass : body.properties->conserved().masses)
        density = density + pack.load(body.view[mass] + row);
      kick[0] = pack.load(falls.data());
      V work(0.0);
      for (int axis = 0; axis < 3; ++axis) {
        if (grid.gravity[axis] == 0) continue;
        const V momentum = pack.load(planes[axis] + row);
        const V impulse = simd::select(present, density * kick[axis], V(0.0));
        work = work + simd::select(present, (momentum + 0.5 * impulse) * kick[axis], V(0.0));
        pack.store(planes[axis] + row, momentum + impulse);
        gains[axis] = gains[axis] + volume * impulse;
      }
      pack.store(planes[energy_amount] + row, pack.load(planes[energy_amount] + row) + work);
      gains[energy_amount] = gains[energy_amount] + volume * work;
    });
  });
  Amounts sum{};
  for (std::size_t kind = 0; kind < gains.size(); ++kind) {
    for (const double lane : simd::to_lanes(gains[kind])) sum[kind] += lane;
  }
  return sum;
}

/// Calls `visit(box)` for boxes that together make up what `outer` has beyond `inner`.
template <class Visit>
void for_each_rim(amr::Box outer, const amr::Box& inner, Visit&& visit) {
  for (int axis = 0; axis < 3; ++axis) {
    const int lower = std::clamp(inner.lower[axis], outer.lower[axis], outer.upper[axis]);
    const int upper = std::clamp(inner.upper[axis], lower, outer.upper[axis]);
    for (const amr::Box& rim :
         {outer.with(axis, outer.lower[axis], lower), outer.with(axis, upper, outer.upper[axis])}) {
      if (!rim.empty()) visit(rim);
    }
    outer = outer.with(axis, lower, upper);
  }
}

/// Gives each cell beyond an edge the pressure that bears the matter between it and the cell that it copies.
/// Mirror images are left alone unless `with_mirrors`.
void add_weight(const Material& material, const amr::Geometry& grid, const amr::View& view,
                bool with_mirrors) {
  const auto counts = [&](int axis, int side) {
    const amr::Boundary boundary = grid.boundaries[axis][side];
    return grid.gravity[axis] != 0 && (boundary == amr::Boundary::transmissive ||
                                       (with_mirrors && boundary == amr::Boundary::reflective));
  };
  amr::Box within = view.box;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (counts(axis, 0)) within.lower[axis] = 0;
    if (counts(axis, 1)) within.upper[axis] = grid.cells[axis];
  }
  const Body body{.properties = &material, .view = view};
  std::vector<std::ptrdiff_t> cells;
  std::vector<double> drops;  // Of the potential (J/kg).
  for_each_rim(view.box, within, [&](const amr::Box& rim) {
    amr::for_each_cell(rim, [&](const amr::Index& cell) {
      const std::ptrdiff_t at = view.offset(cell);
      if (body.has_level_set() && !body.is_active(at)) return;
      double drop = 0;
      for (int axis = 0; axis < grid.dimensions; ++axis) {
        const int beyond = cell[axis] - std::clamp(cell[axis], within.lower[axis], within.upper[axis] - 1);
        const bool mirrored = grid.boundaries[axis][beyond < 0 ? 0 : 1] == amr::Boundary::reflective;
        const int apart = beyond == 0 || !mirrored ? beyond : 2 * beyond + (beyond < 0 ? 1 : -1);
        drop += apart * grid.spacing[axis] * grid.gravity[axis];
      }
      cells.push_back(at);
      drops.push_back(drop);
    });
  });
  if (cells.empty()) return;

  const Participant& participant = *material.participant;
  const int count = static_cast<int>(cells.size());
  amr::Table table;
  const amr::Columns stored = body.gather(cells, table);
  amr::Table primitive(body.variables(), count);
  amr::Table change(6, count);
  amr::Table copied(field::count, count);
  participant.observe(stored, copied.columns());
  participant.to_primitive(stored, primitive.columns());
  amr::Table loaded = copied;
  // The weight depends on the density that it gives. Each round gains a factor of g Δx / c².
  constexpr int rounds = 3;
  for (int round = 0; round < rounds; ++round) {
    if (round > 0) participant.observe(stored, loaded.columns());
    for (int i = 0; i < count; ++i) {
      const double weight = 0.5 * (copied[field::density][i] + loaded[field::density][i]) * drops[i];
      for (int q = 0; q < 3; ++q)
        change[q][i] = loaded[field::pressure][i] - copied[field::pressure][i] - weight;
    }
    participant.load(change.columns(), primitive.columns());
    participant.to_stored(primitive.columns(), stored);
  }
  std::vector<double> physical(count);
  participant.check(stored, physical.data());
  for (int q = 0; q < body.variables(); ++q) {
    for (int i = 0; i < count; ++i) view[q][cells[i]] = physical[i] != 0 ? stored[q][i] : view[q][cells[i]];
  }
}

}  // namespace

void begin_fall(const Problem& problem, const amr::Hierarchy& hierarchy, int level, const Body& body,
                double dt, Inflow& inflow) {
  const amr::Geometry& grid = hierarchy.level(level).geometry();
  if (!grid.has_gravity()) return;
  // A fluid goes on beyond an open edge, and bears its own weight there.
  if (body.nature().flows) add_weight(*body.properties, grid, body.view, false);
  for_each_rim(body.view.box, body.interior,
               [&](const amr::Box& rim) { kick_cells(body, grid, rim, 0.5 * dt, false); });
  end_fall(problem, hierarchy, level, body, dt, inflow);
}

void end_fall(const Problem& problem, const amr::Hierarchy& hierarchy, int level, const Body& body, double dt,
              Inflow& inflow) {
  const amr::Geometry& grid = hierarchy.level(level).geometry();
  if (!grid.has_gravity()) return;
  hierarchy.for_each_part(level, body.interior, [&](const amr::Box& cells, bool covered) {
    const Amounts gain = kick_cells(body, grid, cells, 0.5 * dt, level + 1 == problem.grid.levels());
    if (!covered) inflow.add(body.material, gain, 1);
  });
}

void continue_weight(const Material& material, const amr::Geometry& grid, const amr::View& view) {
  add_weight(material, grid, view, true);
}

}  // namespace ghostwave::coupling
