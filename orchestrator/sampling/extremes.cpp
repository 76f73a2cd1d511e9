#include "orchestrator/sampling/extremes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "amr/grid/copy.hpp"
#include "coupling/scheme/storage.hpp"

namespace ghostwave {
namespace {

/// The variables of the grid. The first are those of PressureExtremes.
namespace extreme {
enum Index : int {
  peak,
  impulse,
  arrival,
  initial,
  excess,  ///< Over the initial pressure, when last seen.
  seen,    ///< That time. A regrid joins cells from levels that were last seen at different times.
  count,
};
static_assert(count == Extremes::variables);
}  // namespace extreme

constexpr int extremes_halo = 2;  ///< One coarse cell, and the neighbour for its slope.

/// Of the modulus ρc². A rise this small is rounding, and must not set a time of arrival.
constexpr double pressure_noise = 1e-12;

amr::GridPlan extremes_plan(amr::GridPlan plan) {
  plan.halo = extremes_halo;
  return plan;
}

amr::FieldSpec extremes_spec() {
  amr::FieldSpec spec{
      .variables = std::vector<amr::Variable>(extreme::count),
      .blank = std::vector<double>(extreme::count, 0),
      .check = [](amr::ConstColumns values, double* sound) { std::fill_n(sound, values.count, 1.0); }};
  spec.variables[extreme::seen].transport = amr::Transport::passive;
  return spec;
}

/// The pressures along a row of cells, whatever material holds them. They are zero in vacuum.
class PressureRow {
 public:
  void read(const coupling::Scheme& scheme, int index, int tile, const amr::Index& first, int length,
            bool only_bodies = false) {
    namespace field = coupling::field;
    const amr::Level& level = scheme.hierarchy().level(index);
    pressures.assign(length, 0);
    moduli.assign(length, 0);
    for (int material = 0; material < level.fields(); ++material) {
      if (!level.holds(material, tile) || (only_bodies && scheme.problem().materials[material].is_fluid()))
        continue;
      const coupling::Body body = coupling::body_on(scheme.problem(), level, material, tile);
      const std::ptrdiff_t start = body.view.offset(first);
      int begin = 0;
      while (begin < length && !coupling::is_real(body, start + begin)) ++begin;
      if (begin == length) continue;
      const amr::Columns fields = observed_.reshape(field::count, length);
      body.participant().observe(body.view.run(first, length), fields);
      for (int i = begin; i < length; ++i) {
        if (!coupling::is_real(body, start + i) || std::isnan(fields[field::pressure][i])) continue;
        pressures[i] = fields[field::pressure][i];
        moduli[i] = fields[field::density][i] * fields[field::sound_speed][i] * fields[field::sound_speed][i];
      }
    }
  }

  std::vector<double> pressures;
  std::vector<double> moduli;

 private:
  amr::Table observed_;
};

}  // namespace

Extremes::Extremes(const coupling::Scheme& scheme)
    : scheme_(scheme),
      hierarchy_(scheme.hierarchy().communicator(), extremes_plan(scheme.problem().grid), {extremes_spec()}),
      recorded_(scheme.problem().grid.levels(), scheme.clock().time) {
  PressureRow row;
  follow_layout([&](int level, int /*field*/, const amr::View& view, const amr::Box& cells) {
    if (scheme.clock().time > 0) return;
    amr::for_each_row(cells, [&](const amr::Index& first) {
      const amr::Level& source = scheme.hierarchy().level(level);
      row.read(scheme, level, source.find(source.lattice().slot_of(first)), first, cells.size(0));
      for (const int variable : {extreme::initial, extreme::peak})
        std::ranges::copy(row.pressures, &view(first, variable));
    });
  });
}

void Extremes::follow_layout(const amr::Hierarchy::Painter& paint) {
  amr::Layout layout;
  for (int level = 0; level < hierarchy_.plan().levels(); ++level) {
    const amr::LevelLayout& tiles = scheme_.hierarchy().level(level).layout();
    layout.push_back({.slots = tiles.slots,
                      .holds = {std::vector<bool>(tiles.slots.size(), true)},
                      .owners = tiles.owners});
  }
  hierarchy_.adopt(layout, paint);
}

void Extremes::record(int level, double time, coupling::Scheme::Observed observed) {
  const bool only_bodies = observed == coupling::Scheme::Observed::bodies;
  if (!only_bodies && std::exchange(recorded_[level], time) == time) return;
  const amr::Level& own = hierarchy_.level(level);
  own.for_each_local(hierarchy_.communicator().team(), [&](int /*field*/, int tile, int /*thread*/) {
    hierarchy_.for_each_part(level, own.box(tile), [&](const amr::Box& cells, bool covered) {
      if (!covered) record_cells(level, tile, cells, time, only_bodies);
    });
  });
}

void Extremes::record_cells(int level, int tile, const amr::Box& cells, double time, bool only_bodies) const {
  const amr::View view = hierarchy_.level(level).view(0, tile);
  PressureRow row;
  amr::for_each_row(cells, [&](const amr::Index& first) {
    const amr::Columns kept = view.run(first, cells.size(0));
    row.read(scheme_, level, tile, first, kept.count, only_bodies);
    for (int i = 0; i < kept.count; ++i) {
      if (only_bodies && row.moduli[i] == 0) continue;
      const double excess = std::max(row.pressures[i] - kept[extreme::initial][i], 0.0);
      kept[extreme::impulse][i] +=
          0.5 * (excess + kept[extreme::excess][i]) * (time - kept[extreme::seen][i]);
      kept[extreme::excess][i] = excess;
      kept[extreme::seen][i] = time;
      if (row.pressures[i] <= kept[extreme::peak][i] + pressure_noise * row.moduli[i]) continue;
      kept[extreme::peak][i] = row.pressures[i];
      kept[extreme::arrival][i] = time;
    }
  });
}

void Extremes::conclude_step() {
  for (int level = hierarchy_.depth() - 2; level >= 0; --level) hierarchy_.synchronise(level);
  follow_layout({});
  for (int level = 0; level < hierarchy_.depth(); ++level) record(level, scheme_.clock().time);
}

amr::Snapshot Extremes::added_to(amr::Snapshot snapshot) const {
  const int first = static_cast<int>(snapshot.fields.size());
  snapshot.fields.insert(snapshot.fields.end(), PressureExtremes::names.begin(),
                         PressureExtremes::names.end());
  snapshot.fill = [this, first, fill = snapshot.fill](int level, int tile, const amr::View& values) {
    fill(level, tile, {values.data, values.box, first});
    const amr::View kept = hierarchy_.level(level).view(0, tile);
    constexpr int count = PressureExtremes::names.size();
    amr::copy({kept.data, kept.box, count}, values.box, {values[first], values.box, count}, values.box.lower);
  };
  return snapshot;
}

PressureExtremes Extremes::at(int level, int tile, const amr::Index& cell) const {
  const amr::View kept = hierarchy_.level(level).view(0, tile);
  return {kept(cell, extreme::peak), kept(cell, extreme::impulse), kept(cell, extreme::arrival)};
}

}  // namespace ghostwave
