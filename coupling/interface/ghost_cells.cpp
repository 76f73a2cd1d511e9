#include "coupling/interface/ghost_cells.hpp"

namespace ghostwave::coupling {
/// A cell beyond the seeds takes a mean of what they would give it, and the bond of the nearest.
void GhostCells::add_outer(const Body& body, const Neighbourhood& around, const Seeds& seeds,
                           std::ptrdiff_t at) {
  double total = 0;
  std::pair<double, double> nearest{0, bond::none};
  for (const auto& member : around) {
    const int index = seed_at_[at + member.step];
    if (index < 0) continue;
    const Seed& seed = seeds.cells[index];
    const double squared = dot(member.apart, member.apart);
    const double weight = 1 / (squared * squared);
    means_.include(index, weight);
    total += weight;
    nearest = std::max(nearest, {weight, seed.bond});
  }
  means_.close(total);
  cells_.push_back(at);
  body.bonds()[at] = nearest.second;
}

void GhostCells::fill(const Body& body, const Seeds& seeds) {
  cells_.clear();
  means_.clear();
  if (seeds.cells.empty()) return;

  seed_at_.resize(body.view.plane(), -1);
  CellSet sources(body.view);
  for (int index = 0; index < std::ssize(seeds.cells); ++index) {
    const Seed& seed = seeds.cells[index];
    if (seed.bond != bond::spent) {
      seed_at_[seed.at] = index;
      sources.insert(seed.at);
    }
    if (!seed.in_interior) continue;
    means_.include(index, 1);
    means_.close(1);
    cells_.push_back(seed.at);
    body.bonds()[seed.at] = seed.bond;
  }
  const Neighbourhood around(body);
  ((sources.grown() & body.cells()) - body.active_cells()).for_each([&](std::ptrdiff_t at) {
    add_outer(body, around, seeds, at);
  });
  for (const Seed& seed : seeds.cells) seed_at_[seed.at] = -1;
  if (body.properties->traits.rigid) return;

  const amr::Columns stored = stored_.reshape(body.variables(), means_.count());
  body.participant().to_stored(means_.of(seeds.stars.columns(), body.variables(), primitive_), stored);
  for (int q = 0; q < body.variables(); ++q) {
    for (int point = 0; point < stored.count; ++point) body.view[q][cells_[point]] = stored[q][point];
  }
}

}  // namespace ghostwave::coupling
