#include "coupling/interface/compliance.hpp"

namespace ghostwave::coupling {

void find_compliances(const Traits& traits, amr::ConstColumns normal, amr::ConstColumns sides,
                      amr::Columns compliances) {
  using V = amr::simd::Vector;
  if (traits.rigid) {
    for (int q = 0; q < 9; ++q) std::fill_n(compliances[q], sides.count, 0.0);
    return;
  }
  const bool has_strength = nature_of(traits).has_strength;
  amr::for_each_pack(sides.count, [&](const amr::Pack<V> pack) {
    std::array<V, 9> z = pack.load<9>(sides.from(side::impedance));
    const V trace = z[0] + z[4] + z[8];
    std::array<V, 9> inverse;
    V scale = 1.0 / trace;
    if (has_strength) {
      constexpr double least_shear = 1e-9;  // A melt has none.
      for (const int diagonal : {0, 4, 8}) z[diagonal] = z[diagonal] + least_shear * trace;
      const auto at = [&](int row, int column) { return z[3 * (row % 3) + column % 3]; };
      for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j)
          inverse[3 * i + j] = at(j + 1, i + 1) * at(j + 2, i + 2) - at(j + 1, i + 2) * at(j + 2, i + 1);
      }
      scale = 1.0 / (z[0] * inverse[0] + z[1] * inverse[3] + z[2] * inverse[6]);
    } else {
      const std::array<V, 3> n = pack.load<3>(normal);
      for (int q = 0; q < 9; ++q) inverse[q] = n[q / 3] * n[q % 3];
    }
    for (int q = 0; q < 9; ++q) pack.store(compliances[q], scale * inverse[q]);
  });
}

}  // namespace ghostwave::coupling
