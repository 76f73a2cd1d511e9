#include "coupling/level_sets/level_set.hpp"

#include "amr/kernel/pack.hpp"

namespace ghostwave::coupling {

bool is_near_surface(const Body& body) {
  using V = Lanes::V;
  const double* level_set = body.level_set();
  V lowest(band::far);
  V highest(-band::far);
  amr::for_each_pack(static_cast<int>(body.view.plane()), [&](const amr::Pack<V>& pack) {
    const V value = pack.load(level_set);
    lowest = simd::min(lowest, value);
    highest = simd::max(highest, value);
  });
  constexpr double edge = band::far - 1e-6;  // Averaging between levels rounds the cut-off.
  return simd::largest(-lowest) > -edge && simd::largest(highest) > -edge;
}

Vector3 gradient(const Body& body, std::ptrdiff_t at) { return LevelSet(body).gradient<double>(at); }

Vector3 outward(const Body& body, std::ptrdiff_t at) { return LevelSet(body).outward<double>(at); }

double volume_fraction(const Body& body, std::ptrdiff_t at) {
  return LevelSet(body).volume_fraction<double>(at);
}

}  // namespace ghostwave::coupling
