// The one dimensionally split time step that serves every model, in 1D, 2D, axial symmetry and 3D.
// sweep_model.hpp says what a model provides.
#pragma once

#include "amr/kernel/pack.hpp"
#include "amr/kernel/pencil_sweep.hpp"

namespace ghostwave::amr {
namespace internal {

/// Applies the model's local sources to the interior, and measures the fastest signal.
template <class V, class Model>
void settle(const Model model, const TileStep& step, StepReport& report) {
  const int length = step.interior.size(0);
  std::array<V, 3> fastest{V(0.0), V(0.0), V(0.0)};
  // Where no wave has come, a pack is the same as the one before it, and so is its outcome.
  std::array<V, Model::variables> before{};
  std::array<V, Model::variables> state{};
  V part(role::frozen);
  Settled<V> settled{};
  for_each_row(step.interior, [&](const Index& first) {
    const Columns row = step.state.run(first, length);
    const double* roles = step.roles != nullptr ? step.roles + step.state.offset(first) : nullptr;
    for_each_pack<V>(length, [&](const Pack<V> pack) {
      const V own_part = roles != nullptr ? pack.load(roles) : V(role::real);
      const auto active = own_part > V(role::frozen);
      if (!simd::any(active)) return;
      bool repeats = simd::all(own_part == part);
      for (int q = 0; q < Model::variables && repeats; ++q)
        repeats = simd::all(pack.load(row[q]) == before[q]);
      if (!repeats) {
        part = own_part;
        state = before = pack.template load<Model::variables>(row);
        settled = model.settle(state, step.dt, active);
      }
      if constexpr (Model::has_sources)
        pack.store(row, simd::select<V>(active && !settled.failed, state, before));

      const auto real = part == V(role::real);
      for (int axis = 0; axis < 3; ++axis) {
        const V speed = simd::select(real && !settled.failed, settled.signal_speed[axis], V(0.0));
        fastest[axis] = simd::max(fastest[axis], speed);
      }
      for (int kind = 0; kind < most_interventions; ++kind) {
        if (simd::any(settled.intervened[kind]))
          report.interventions[kind] += simd::count<V>(real && settled.intervened[kind] && pack.filled());
      }
      if (!simd::any(real && (settled.repaired || settled.failed))) return;
      report.repairs += simd::count<V>(real && settled.repaired && pack.filled());
      const auto failed = simd::to_lanes<V>(simd::select(real && settled.failed, V(1.0), V(0.0)));
      const auto lane = static_cast<int>(std::ranges::find(failed, 1.0) - failed.begin());
      if (lane < pack.size && !report.failed_cell) report.failed_cell = moved(first, 0, pack.first + lane);
    });
  });
  for (int axis = 0; axis < step.geometry.dimensions; ++axis) {
    report.crossing_rate =
        std::max(report.crossing_rate, simd::largest(fastest[axis]) / step.geometry.spacing[axis]);
  }
}

template <class V, class Model>
StepReport advance_with(const Model& model, const TileStep& step) {
  const int dimensions = step.geometry.dimensions;
  StepReport report;
  PencilSweep<Model, V> sweep(model, step, report);
  // Each sweep also advances the halo that the later sweeps will read.
  Box cells = step.interior.grown(sweep_halo, dimensions);
  for (int turn = 0; turn < dimensions; ++turn) {
    const int axis = step.reversed ? dimensions - 1 - turn : turn;
    cells = cells.with(axis, step.interior.lower[axis], step.interior.upper[axis]);
    if (step.before_sweep != nullptr) (*step.before_sweep)(axis, cells);
    for_each_bundle<V>(step.state, cells, axis, [&](const Bundle<V>& bundle) { sweep.advance(bundle); });
  }
  settle<V>(model, step, report);
  return report;
}

}  // namespace internal

/// Advances one tile in place by `step.dt`. Allocates nothing. The model should be a small value type.
template <class Model>
StepReport advance_tile(const Model& model, const TileStep& step) {
  return step.vectorised ? internal::advance_with<simd::Vector>(model, step)
                         : internal::advance_with<double>(model, step);
}

}  // namespace ghostwave::amr
