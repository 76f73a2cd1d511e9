#include "coupling/cut_cell/fluids/shares.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

class ShareSweep {
 public:
  ShareSweep(const FluidTile& tile, int axis, double dt, amr::ScratchField& scratch)
      : tile_(tile),
        any_(tile.get_any()),
        axis_(axis),
        step_(any_.view.step(axis)),
        dt_(dt),
        fluid_count_(static_cast<int>(tile.fluids.size())),
        open_apertures_(tile.get_wall_field(wall::aperture + axis)),
        cell_volumes_(tile.get_wall_field(wall::cell_volume)),
        scratch_(scratch.reshape(any_.view, 2 * fluid_count_)),
        excesses_(fluid_count_),
        weights_(fluid_count_),
        inflows_(fluid_count_) {}

  void run(Tally& tally) {
    const amr::CellSet cells = select_changing_cells();
    if (cells.empty()) return;
    const amr::CellSet faces = cells | cells.shifted(axis_, 1);
    faces.for_each([&](std::ptrdiff_t face) { set_even_shares(face); });
    amr::CellSet cut_cells(any_.view);
    for (const CutFluid& fluid : tile_.fluids) cut_cells |= select_cut_shares(fluid);
    (cut_cells & (faces | cells.shifted(axis_, -1)) & select_cells(any_, 1))
        .for_each([&](std::ptrdiff_t donor) { cut_swept_slabs(donor, faces); });
    const amr::CellSet interior = select_cells(any_, 0);
    faces.for_each([&](std::ptrdiff_t face) { move_excess(face, interior); });

    std::vector<double> shares;
    std::vector<bool> is_beside_vacuum;
    cells.for_each([&](std::ptrdiff_t at) {
      for (int index = 0; index < fluid_count_; ++index) shares.push_back(compute_share(index, at));
      is_beside_vacuum.push_back(tile_.has_vacuum(at) || (is_open(at) && tile_.has_vacuum(at - step_)) ||
                                 (is_open(at + step_) && tile_.has_vacuum(at + step_)));
    });
    std::size_t count = 0;
    cells.for_each([&](std::ptrdiff_t at) {
      store_shares(tile_, at, std::span(shares).subspan(count * fluid_count_, fluid_count_),
                   is_beside_vacuum[count]);
      ++count;
    });
    for (int index = 0; index < fluid_count_; ++index)
      tally.inflow.add(tile_.fluids[index].tile.index, inflows_[index], any_.grid.volume_for(1));
  }

 private:
  /// A surface does not pass a smaller aperture: the shares behind it are those of a crevice.
  static constexpr double least_aperture = 1e-3;
  /// Only a fragment, which does not limit the time step, would move further.
  static constexpr double max_courant = 0.95;

  [[nodiscard]] bool is_open(std::ptrdiff_t face) const { return open_apertures_[face] > least_aperture; }

  [[nodiscard]] amr::CellSet select_changing_cells() const {
    using V = amr::Lanes::V;
    amr::CellSet cells = tile_.shared_cells & select_cells(any_, 0);
    for (const CutFluid& fluid : tile_.fluids) {
      const double* share = fluid.get_shares();
      cells |= amr::CellSet::picked(any_.view, any_.interior, [&](const amr::Lanes& lanes) {
        const V own = lanes.load(share);
        const amr::Lanes above = lanes.shifted(step_);
        return (own > V(0.0) && own < V(1.0) &&
                lanes.load(tile_.get_wall_field(wall::open_fraction)) > V(0.0)) ||
               (lanes.shifted(-step_).load(share) != own && lanes.load(open_apertures_) > V(0.0)) ||
               (above.load(share) != own && above.load(open_apertures_) > V(0.0));
      });
    }
    return cells;
  }

  [[nodiscard]] double get_courant(int index, std::ptrdiff_t face) const {
    const double velocity = tile_.fluids[index].fields[fluid_field::face_velocity + axis_][face];
    return std::clamp(velocity * dt_ / any_.grid.spacing[axis_], -max_courant, max_courant);
  }

  /// Of the volume that crosses a face at a fluid's velocity, the part that is that fluid.
  [[nodiscard]] double& get_swept_share(int index, std::ptrdiff_t face) const {
    return scratch_[index][face];
  }
  /// That volume, as if the face were all open.
  [[nodiscard]] double& get_swept_volume(int index, std::ptrdiff_t face) const {
    return scratch_[fluid_count_ + index][face];
  }

  /// What enters the grid has the shares of the face.
  void set_even_shares(std::ptrdiff_t face) const {
    const int column = any_.view.cell_at(face)[0];
    for (int index = 0; index < fluid_count_; ++index) {
      const CutFluid& fluid = tile_.fluids[index];
      const double courant = get_courant(index, face);
      const std::ptrdiff_t donor = courant > 0 ? face - step_ : face;
      get_swept_volume(index, face) =
          courant * any_.grid.spacing[axis_] * get_face_area(any_.grid, column, {axis_, 0});
      get_swept_share(index, face) =
          cell_volumes_[donor] == 0 && open_apertures_[face] > 0
              ? fluid.fields[fluid_field::aperture + axis_][face] / open_apertures_[face]
              : fluid.get_shares()[donor];
    }
  }

  void cut_swept_slabs(std::ptrdiff_t donor, const amr::CellSet& faces) const {
    const amr::Index cell = any_.view.cell_at(donor);
    const RadialWeight weight = RadialWeight::of_cell(any_.grid, cell[0]);
    const int dimensions = any_.grid.dimensions;
    Plane plane;
    double plane_share = 0;
    for (int index = 0; index < fluid_count_; ++index) {
      const double share = tile_.fluids[index].get_shares()[donor];
      if (share <= 0 || share >= 1) continue;
      // The second of two fluids that fill a cell lies beyond the plane of the first.
      const bool is_complement = plane_share > 0 && std::abs(plane_share + share - 1) < fraction_rounding;
      if (!is_complement)
        std::tie(plane, plane_share) =
            std::pair(reconstruct_plane(tile_.fluids[index].tile, cell).plane, share);
      for (int side = 0; side < 2; ++side) {
        const std::ptrdiff_t face = donor + side * step_;
        const double width = faces.contains(face) ? (2 * side - 1) * get_courant(index, face) : 0;
        if (width <= fraction_rounding || plane.normal == Vector3{}) continue;
        const Slab slab =
            side == 0 ? Slab::along(axis_, -0.5, width - 0.5) : Slab::along(axis_, 0.5 - width, 0.5);
        const double part = integrate_piece(dimensions, plane, weight, slab).volume /
                            (axis_ == 0 && weight.exponent > 0 ? integrate_piece(1, {}, weight, slab).volume
                                                               : slab.upper[axis_] - slab.lower[axis_]);
        get_swept_share(index, face) = is_complement ? 1 - part : part;
      }
    }
  }

  /// Where no vacuum can take up a difference, the fluids' excesses sum to zero.
  void move_excess(std::ptrdiff_t face, const amr::CellSet& interior) {
    if (open_apertures_[face] <= 0) return;
    const std::array<std::ptrdiff_t, 2> cells{face - step_, face};
    double sum = 0;
    double total_weight = 0;
    for (int index = 0; index < fluid_count_; ++index) {
      const CutFluid& fluid = tile_.fluids[index];
      const bool is_swept = fluid.swept_cells.contains(cells[0]) && fluid.swept_cells.contains(cells[1]);
      const double aperture = fluid.fields[fluid_field::aperture + axis_][face];
      sum += excesses_[index] = is_swept ? (open_apertures_[face] * get_swept_share(index, face) - aperture) *
                                               get_swept_volume(index, face)
                                         : 0;
      total_weight += weights_[index] =
          is_swept ? (fluid.get_shares()[cells[0]] + fluid.get_shares()[cells[1]]) / fluid.density : 0;
    }
    const bool is_filled = total_weight > 0 && !tile_.has_vacuum(cells[0]) && !tile_.has_vacuum(cells[1]);
    for (int index = 0; index < fluid_count_; ++index) {
      const CutFluid& fluid = tile_.fluids[index];
      const double excess = excesses_[index] - (is_filled ? sum * (weights_[index] / total_weight) : 0);
      if (excess == 0) continue;
      const double flow =
          excess + fluid.fields[fluid_field::aperture + axis_][face] * get_swept_volume(index, face);
      const amr::Columns states = fluid.fields.from(fluid_field::state);
      const amr::Columns contents = fluid.tile.view.columns();
      const std::ptrdiff_t upwind =
          cells[(std::abs(flow) > 1e-3 * std::abs(excess) ? flow : -excess) > 0 ? 0 : 1];
      for (int side = 0; side < 2; ++side) {
        const std::ptrdiff_t at = cells[side];
        if (!interior.contains(at)) continue;
        const double gain = (2 * side - 1) * excess / cell_volumes_[at];
        for (int q = 0; q < fluid.get_variable_count(); ++q) contents[q][at] += gain * states[q][upwind];
        fluid.get_fills()[at] += gain;
        fluid.get_merged_volumes()[at] += std::abs(gain);
        if (cell_volumes_[cells[1 - side]] == 0)
          add_amounts(fluid.tile.get_conserved(), states, upwind, (2 * side - 1) * excess, inflows_[index]);
      }
    }
  }

  /// The fluid's part of all that the cell keeps and takes, which lies between 0 and 1 at any divergence.
  [[nodiscard]] double compute_share(int index, std::ptrdiff_t at) const {
    const CutFluid& fluid = tile_.fluids[index];
    const double share = fluid.get_shares()[at];
    if (!fluid.swept_cells.contains(at)) return share;
    double volume = cell_volumes_[at];
    double change = 0;
    for (int side = 0; side < 2; ++side) {
      const std::ptrdiff_t face = at + side * step_;
      const double gain = (1 - 2 * side) * get_swept_volume(index, face);
      volume += gain;
      if (is_open(face)) change += gain * (get_swept_share(index, face) - share);
    }
    return share + change / std::max(volume, (1 - max_courant) * cell_volumes_[at]);
  }

  const FluidTile& tile_;
  const MaterialTile& any_;
  int axis_;
  std::ptrdiff_t step_;
  double dt_;
  int fluid_count_;
  const double* open_apertures_;
  const double* cell_volumes_;
  amr::Columns scratch_;
  std::vector<double> excesses_;
  std::vector<double> weights_;
  std::vector<Amounts> inflows_;
};

}  // namespace

void store_shares(const FluidTile& tile, std::ptrdiff_t at, std::span<double> shares, bool may_leave_vacuum) {
  double sum = 0;
  double total_weight = 0;
  for (std::size_t index = 0; index < shares.size(); ++index) {
    sum += shares[index] = std::clamp(shares[index], 0.0, 1.0);
    total_weight += shares[index] / tile.fluids[index].density;
  }
  if (sum == 0 && !may_leave_vacuum) return;
  double scale = 1;
  if (sum > 1 || !may_leave_vacuum) {
    const double change = (1 - sum) / total_weight;
    sum = 0;
    for (std::size_t index = 0; index < shares.size(); ++index)
      sum += shares[index] *= std::max(1 + change / tile.fluids[index].density, 0.0);
    scale = 1 / sum;
  }
  for (std::size_t index = 0; index < shares.size(); ++index) {
    const double share = scale * shares[index];
    tile.fluids[index].get_shares()[at] = share < fraction_rounding       ? 0
                                          : share > 1 - fraction_rounding ? 1
                                                                          : share;
  }
}

amr::CellSet select_cut_shares(const CutFluid& fluid) {
  return select_above(fluid.tile.view, fluid.get_shares(), 0) &
         select_below(fluid.tile.view, fluid.get_shares(), 1);
}

void advect_shares(const FluidTile& tile, int axis, double dt, amr::ScratchField& scratch, Tally& tally) {
  ShareSweep(tile, axis, dt, scratch).run(tally);
}

void extend_shares(const FluidTile& tile) {
  if (!tile.walls->geometry.has_bodies()) return;
  const MaterialTile& any = tile.get_any();
  const double* open = tile.get_wall_field(wall::open_fraction);
  const amr::CellSet sources = select_above(any.view, open, min_open_fraction);
  const amr::CellSet others = amr::CellSet(any.view, any.get_cells(3)) - sources;
  const amr::CellSet reached = others & sources.grown();
  const amr::CellSet buried = others - reached - select_above(any.view, open, 0);
  for (const CutFluid& fluid : tile.fluids) {
    double* share = fluid.get_shares();
    buried.for_each_lanes([&](const amr::Lanes& lanes) { lanes.store(share, amr::Lanes::V(0.0)); });
    reached.for_each_lanes([&](const amr::Lanes& lanes) {
      using V = amr::Lanes::V;
      V sum(0.0);
      V total(0.0);
      for (const Neighbour& neighbour : tile.neighbours) {
        const amr::Lanes source = lanes.shifted(neighbour.shift);
        const V weight = simd::select(source.load(open) > V(min_open_fraction), source.load(open), V(0.0));
        sum += weight * source.load(share);
        total += weight;
      }
      lanes.store(share, simd::select(sum > fraction_rounding * total, sum / total, V(0.0)));
    });
  }
}

}  // namespace ghostwave::coupling::cut_cell
