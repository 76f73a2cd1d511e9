// An isothermal gas, p = ρ c², for the shared sweep. amr/kernel/sweep_model.hpp says what each member is for.
#pragma once

#include "amr/kernel/limiter.hpp"
#include "amr/kernel/sweep_model.hpp"

namespace isothermal {

namespace amr = ghostwave::amr;
namespace simd = amr::simd;

/// The stored state is three components of momentum, the density and the total energy. The primitive has
/// velocity for momentum, and internal energy for total. That energy only records the work done, as the
/// pressure ignores it.
inline constexpr int density = 3;
inline constexpr int energy = 4;

struct Scheme {
  static constexpr int variables = 5;
  static constexpr bool has_sources = false;
  static constexpr int turned(int slot, int axis) {
    if (slot == 0) return axis;
    return slot == axis ? 0 : slot;
  }

  template <class V>
  using State = std::array<V, variables>;
  template <class V>
  using Face = std::array<V, variables + 1>;
  template <class V>
  struct Edges {
    State<V> lower;
    State<V> upper;
  };

  double sound_speed = 0;

  template <class V>
  [[nodiscard]] State<V> decode(const State<V>& state) const {
    return state;
  }

  template <class V, bool radial>
  [[nodiscard]] Edges<V> predict(const State<V>& below, const State<V>& cell, const State<V>& above,
                                 const amr::Metric<V, radial>& metric) const {
    Edges<V> edges{cell, cell};
    for (int q = 0; q < variables; ++q) {
      const V half_slope = amr::limited_half_slope(below[q], cell[q], above[q]);
      edges.lower[q] -= half_slope;
      edges.upper[q] += half_slope;
    }
    const State<V> whole_step = update(cell, edges, own_flux(edges.lower), own_flux(edges.upper), metric);
    for (int q = 0; q < variables; ++q) {
      edges.lower[q] += 0.5 * (whole_step[q] - cell[q]);
      edges.upper[q] += 0.5 * (whole_step[q] - cell[q]);
    }
    const auto sound = is_physical(edges.lower) && is_physical(edges.upper);
    return {simd::select<V>(sound, edges.lower, cell), simd::select<V>(sound, edges.upper, cell)};
  }

  /// Rusanov's flux.
  template <class V>
  [[nodiscard]] Face<V> flux(const State<V>& left, const State<V>& right) const {
    const Face<V> from_left = own_flux(left);
    const Face<V> from_right = own_flux(right);
    const V fastest = simd::max(simd::abs(from_left.back()), simd::abs(from_right.back())) + sound_speed;
    Face<V> face;
    for (int q = 0; q <= variables; ++q) face[q] = 0.5 * (from_left[q] + from_right[q]);
    for (int q = 0; q < variables; ++q) face[q] -= 0.5 * fastest * (right[q] - left[q]);
    return face;
  }

  template <class V, bool radial>
  [[nodiscard]] State<V> update(State<V> state, const Edges<V>& edges, const Face<V>& lower,
                                const Face<V>& upper, const amr::Metric<V, radial>& metric) const {
    for (int q = 0; q < variables; ++q) state[q] -= metric.divergence(lower[q], upper[q]);
    if constexpr (radial) {  // Hoop stress and swirl.
      for (const State<V>& edge : {edges.lower, edges.upper}) {
        const V swirl = edge[2] / edge[density];
        state[0] += 0.5 * metric.hoop * (sound_speed * sound_speed * edge[density] + edge[2] * swirl);
        state[2] -= 0.5 * metric.hoop * edge[0] * swirl;
      }
    }
    return state;
  }

  template <class V>
  [[nodiscard]] simd::Mask<V> is_physical(const State<V>& state) const {
    return state[density] > V(0.0) &&
           simd::abs(state[0] + state[1] + state[2] + state[density]) < V(HUGE_VAL);
  }

  template <class V>
  [[nodiscard]] State<V> salvage(const State<V>& failed, const State<V>& /*before*/) const {
    return failed;
  }

  template <class V>
  [[nodiscard]] amr::Settled<V> settle(State<V>& state, double /*dt*/,
                                       const simd::Mask<V>& /*active*/) const {
    const auto signal = [&](int axis) { return simd::abs(state[axis] / state[density]) + sound_speed; };
    return {{signal(0), signal(1), signal(2)}, simd::uniform<V>(false), !is_physical(state)};
  }

  /// The flux of one state along x, then its velocity.
  template <class V>
  [[nodiscard]] Face<V> own_flux(const State<V>& state) const {
    const V velocity = state[0] / state[density];
    const V pressure = sound_speed * sound_speed * state[density];
    return {state[0] * velocity + pressure,
            state[1] * velocity,
            state[2] * velocity,
            state[0],
            (state[energy] + pressure) * velocity,
            velocity};
  }
};

}  // namespace isothermal
