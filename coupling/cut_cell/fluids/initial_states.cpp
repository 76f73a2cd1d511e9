#include "coupling/cut_cell/fluids/initial_states.hpp"

#include "coupling/cut_cell/region_fractions.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

double sum_shares(std::span<const RegionShare> shares) {
  double sum = 0;
  for (const RegionShare& share : shares) sum += share.fraction;
  return sum;
}

/// Collects regions' primitive states, and then writes each cell's mean of their stored forms.
class StateBatch {
 public:
  StateBatch(const Problem& problem, int material, const amr::Geometry& grid, const amr::View& view)
      : problem_(problem), material_(problem.materials[material]), grid_(grid), view_(view) {}

  /// `position` is in cells from the cell's centre.
  void add(const amr::Index& cell, std::span<const RegionShare> shares, const Vector3& position) {
    amr::Point point = grid_.centre(cell);
    for (int axis = 0; axis < grid_.dimensions; ++axis) point[axis] += position[axis] * grid_.spacing[axis];
    const double total = sum_shares(shares);
    for (const RegionShare& share : shares) {
      const Region& region = problem_.regions[share.region];
      primitives_.resize(primitives_.size() + material_.variables());
      const std::span<double> primitive = std::span(primitives_).last(material_.variables());
      if (region.mean) {
        region.mean(grid_.centre(cell), grid_.spacing, primitive);
      } else {
        region.state(point, primitive);
      }
      entries_.push_back({view_.offset(cell), share.fraction / total});
    }
  }

  void write() const {
    const int count = static_cast<int>(entries_.size());
    amr::Table primitive(material_.variables(), count);
    amr::Table stored(material_.variables(), count);
    for (int q = 0; q < material_.variables(); ++q) {
      for (int point = 0; point < count; ++point)
        primitive[q][point] = primitives_[point * material_.variables() + q];
    }
    material_.participant->to_stored(primitive.columns(), stored.columns());
    for (int q = 0; q < material_.variables(); ++q) {
      // Differences from a cell's first state keep equal states exact.
      for (int point = 0, first = 0; point < count; ++point) {
        const auto& [offset, weight] = entries_[point];
        if (offset != entries_[first].offset) first = point;
        double& value = view_[q][offset];
        value = point == first ? stored[q][point] : value + weight * (stored[q][point] - stored[q][first]);
      }
    }
  }

 private:
  struct Entry {
    std::ptrdiff_t offset = 0;
    double weight = 0;
  };

  const Problem& problem_;
  const Material& material_;
  const amr::Geometry& grid_;
  amr::View view_;
  std::vector<Entry> entries_;
  std::vector<double> primitives_;
};

/// A fluid's part of what the bodies leave open.
double compute_initial_share(const Problem& problem, RegionFractions& fractions, const amr::Index& cell,
                             double own) {
  // The most by which the materials' fractions of a cell miss a sum of 1, in 1D, 2D and 3D.
  constexpr std::array<double, 3> tolerances{1e-9, 1e-4, 1e-2};
  double fluids = 0;
  double vacuum_fraction = 1;
  for (int material = 0; material < std::ssize(problem.materials); ++material) {
    const double fraction = sum_shares(fractions.compute(material, cell));
    vacuum_fraction -= fraction;
    if (problem.materials[material].is_fluid()) fluids += fraction;
  }
  // With two materials in the cell, a rest that small is no vacuum.
  const bool is_alone = vacuum_fraction + own > 1 - fraction_rounding;
  if (vacuum_fraction < tolerances[is_alone ? 0 : problem.grid.base.dimensions - 1]) vacuum_fraction = 0;
  return own / (fluids + vacuum_fraction);
}

}  // namespace

void initialise_fluid(const Problem& problem, int material, const amr::Geometry& grid, const amr::View& view,
                      const amr::Box& cells) {
  const FieldLayout layout(problem.materials[material], grid);
  RegionFractions fractions(problem, grid, cells, std::identity());
  StateBatch batch(problem, material, grid, view);
  amr::for_each_cell(cells, [&](const amr::Index& cell) {
    const std::span<const RegionShare> shares = fractions.compute(material, cell);
    const double fraction = sum_shares(shares);
    if (fraction < least_initial_fraction) return;
    batch.add(cell, shares, {});
    if (!problem.has_interfaces) return;
    const bool is_full = fraction > 1 - least_initial_fraction;
    const double share = is_full ? 1 : compute_initial_share(problem, fractions, cell, fraction);
    view(cell, layout.fraction) = share > 1 - least_initial_fraction ? 1 : share;
    view(cell, layout.fill) = is_full ? 1 : fraction;
    view(cell, layout.level_set) = fraction >= 0.5 ? -band::far : band::far;
  });
  batch.write();
}

void initialise_fills(const FluidTile& tile, const CutFluid& fluid) {
  write_fractions(fluid.tile, tile.get_wall_field(wall::open_fraction), fluid.get_fills());
  write_level_set_signs(fluid.tile, fluid.get_fills());
}

void initialise_cut_cells(const Problem& problem, const FluidTile& tile, const CutFluid& fluid) {
  const MaterialTile& own = fluid.tile;
  RegionFractions fractions(problem, own.grid, own.get_cells(1), std::identity());
  StateBatch batch(problem, own.index, own.grid, own.view);
  amr::for_each_cell(own.interior, [&](const amr::Index& cell) {
    const std::ptrdiff_t at = own.view.offset(cell);
    const double* fill = fluid.get_fills() + at;
    if (*fill <= 0 || *fill >= 1) return;
    // A cell that has taken its neighbours' shares may take their regions too.
    std::span<const RegionShare> shares = fractions.compute(own.index, cell);
    amr::for_each_cell(clip_to_grid(own.grid, amr::single_cell(cell).grown(1, own.grid.dimensions)),
                       [&](const amr::Index& other) {
                         if (shares.empty()) shares = fractions.compute(own.index, other);
                       });
    batch.add(cell, shares, locate_state(fill, tile.neighbours));
  });
  batch.write();
}

}  // namespace ghostwave::coupling::cut_cell
