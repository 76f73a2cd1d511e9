#include "coupling/scheme/roles.hpp"

#include "amr/grid/copy.hpp"
#include "amr/kernel/pack.hpp"

namespace ghostwave::coupling {

Roles::Plan Roles::plan(int level, const Body& body, bool near_surface) {
  namespace simd = amr::simd;
  namespace role = amr::role;
  using V = simd::Vector;
  if (problem_.has_interfaces && !near_surface && body.level_set()[0] > 0) return {.idle = true};

  bool any_covered = false;
  open_.clear();
  hierarchy_.for_each_part(level, body.view.box, [&](const amr::Box& cells, bool covered) {
    any_covered = any_covered || covered;
    if (!covered) open_.push_back(cells);
  });
  if (open_.empty()) return {.idle = true};
  if (!any_covered && !near_surface) return {.real_cells = body.interior.cells()};

  // Covered cells matter only to the stencils of open ones, and to the halos of the level above.
  const amr::View roles = plane_.reshape(body.view.box, 1);
  if (any_covered) {
    amr::fill(roles, roles.box, std::array{role::frozen});
    for (const amr::Box& cells : open_) {
      amr::fill(roles, amr::intersection(cells.grown(amr::sweep_halo, body.dimensions), roles.box),
                std::array{role::auxiliary});
    }
  }
  for (const amr::Box& cells : open_) amr::fill(roles, cells, std::array{role::real});

  if (near_surface) {
    const double* level_set = body.level_set();
    const double* bonds = body.bonds();
    amr::for_each_pack(static_cast<int>(roles.plane()), [&](const amr::Pack<V>& pack) {
      const V distance = pack.load(level_set);
      const V ghost = simd::select(pack.load(bonds) > V(bond::none), V(role::auxiliary), V(role::frozen));
      pack.store(roles.data, simd::select(distance > V(0.0), ghost, pack.load(roles.data)));
    });
  }

  long long real = 0;
  long long active = 0;
  amr::for_each_row(body.interior, [&](const amr::Index& first) {
    const double* row = &roles(first, 0);
    for (int i = 0, length = body.interior.size(0); i < length; ++i) {
      real += row[i] == role::real ? 1 : 0;
      active += row[i] != role::frozen ? 1 : 0;
    }
  });
  return {.plane = roles.data, .real_cells = real, .idle = active == 0};
}

}  // namespace ghostwave::coupling
