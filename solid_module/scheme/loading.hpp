// Internal. The elastic strain that gives a solid a wanted change of stress.
#pragma once

#include "solid_module/mechanics/state.hpp"

namespace ghostwave::solid::internal {

/// The Finger tensor G after a strain is A G A, where A is I less that strain. This stays positive definite.
template <class V>
GHOSTWAVE_INLINE Symmetric<V> strained(const Symmetric<V>& finger, const Symmetric<V>& back) {
  const Triple<V> x = finger * back.row_x();
  const Triple<V> y = finger * back.row_y();
  const Triple<V> z = finger * back.row_z();
  return {dot(back.row_x(), x), dot(back.row_y(), y), dot(back.row_z(), z),
          dot(back.row_x(), y), dot(back.row_x(), z), dot(back.row_y(), z)};
}

/// The state, of the same entropy, whose stress is greater by `change`. Hooke's law gives the strain, and
/// once more what is missing, as a strained solid is no longer isotropic.
template <class Energy, class V>
[[gnu::noinline]] Elasticity<V> loaded(const Energy& energy, const Elasticity<V>& start,
                                       const Symmetric<V>& change) {
  constexpr double largest_strain = 0.15;  // Of each round, where Hooke's law is still a guide.
  constexpr double least_rigidity = 1e-9;  // Of the bulk modulus, so that the strain is finite.
  const Symmetric<V> wanted = start.stress() + change;
  const V longitudinal =
      (1.0 / 3) * (start.acoustic_tensor(0).xx + start.acoustic_tensor(1).xx + start.acoustic_tensor(2).xx);
  const V bulk = simd::max(longitudinal - (4.0 / 3) * start.shear_modulus(), start.least_modulus());
  const V shear = simd::max(start.shear_modulus(), least_rigidity * bulk);

  Elasticity<V> state = start;
  Symmetric<V> missing = change;
  for (int round = 0; round < 2; ++round) {
    if (round > 0) missing = wanted - state.stress();
    Symmetric<V> strain = (missing.deviator() * (0.5 / shear)).shifted(missing.mean() / (3.0 * bulk));
    strain = strain * (largest_strain / simd::max(simd::sqrt(strain.norm_squared()), V(largest_strain)));

    const Symmetric<V> back = (strain * V(-1.0)).shifted(V(1.0));
    state = Elasticity<V>(energy, compression_at<V>(energy.constants, state.at.density * back.determinant()),
                          strained(state.finger(), back));
    state.set_heat(energy, isentropic_heat(energy, start, state.at));
    state.soften_like(start);
  }
  return state;
}

}  // namespace ghostwave::solid::internal
