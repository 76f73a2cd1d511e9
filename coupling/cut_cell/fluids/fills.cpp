#include "coupling/cut_cell/fluids/fills.hpp"

#include "coupling/cut_cell/fluids/shares.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// A fluid that is parting from its neighbour leaves vacuum once it lacks this part of its cell's open
/// volume. A narrower gap is within the errors of geometry.
constexpr double least_gap = 0.1;

/// The range of the sum of a cell's fills, over its open volume. A surface that crosses a face, at a third of
/// a cell in a step, stays within it. A crack that opens or a gap that closes does not.
constexpr double min_relative_fill = 0.25;
constexpr double max_relative_fill = 2;

/// The cells at the faces of the grid through which a fluid can pass.
amr::CellSet select_open_face_cells(const MaterialTile& tile) {
  amr::CellSet cells(tile.view);
  for (int index = 0; index < 2 * tile.grid.dimensions; ++index) {
    const Face face{index / 2, index % 2};
    if (tile.grid.boundaries[face.axis][face.side] == amr::Boundary::transmissive)
      cells |= amr::CellSet(tile.view, get_face_layer(tile.grid, face, tile.view.box));
  }
  return cells;
}

/// Compresses or expands a content or a state. Its other variables are means over the volume.
void scale_conserved(const CutFluid& fluid, std::ptrdiff_t at, double factor) {
  for (int q = 0; q < fluid.get_variable_count(); ++q) {
    if (fluid.tile.material.traits.variables[q].transport == amr::Transport::conserved)
      fluid.tile.view[q][at] *= factor;
  }
}

class FillExchange {
 public:
  FillExchange(const FluidTile& tile, const CutFluid& fluid, amr::ScratchField& scratch)
      : tile_(tile),
        fluid_(fluid),
        scratch_(scratch.reshape(fluid.tile.view, state + fluid.get_variable_count())),
        cell_volume_(tile.get_wall_field(wall::cell_volume)),
        fill_(fluid.get_fills()),
        states_(scratch_.from(state)),
        contents_(fluid.tile.view.columns()) {}

  /// `other_fills` are the cells in which another fluid has a fill.
  void run(const amr::CellSet& other_fills, Tally& tally) {
    using V = amr::Lanes::V;
    const amr::View& view = fluid_.tile.view;
    write_fractions(fluid_.tile, tile_.get_wall_field(wall::open_fraction), scratch_[fraction]);
    std::fill(scratch_[room], scratch_[state], 0.0);
    const amr::CellSet near_surface = (select_below(view, scratch_[fraction], 1) | other_fills).grown();
    const amr::CellSet outlets = select_open_face_cells(fluid_.tile);
    ((near_surface | outlets) & select_cells(fluid_.tile, 2)).for_each_lanes([&](const amr::Lanes& lanes) {
      const V own = lanes.load(scratch_[fraction]);
      lanes.store(scratch_[room], (own - simd::min(lanes.load(fill_), V(0.0))) * lanes.load(cell_volume_));
      lanes.store(scratch_[stock],
                  simd::min(simd::max(lanes.load(fill_), V(0.0)), own) * lanes.load(cell_volume_));
    });
    const amr::CellSet unequal = select_cells(fluid_.tile, 1).where([&](const amr::Lanes& lanes) {
      return lanes.load(fill_) != lanes.load(scratch_[fraction]);
    });
    const amr::CellSet donors = unequal.where([&](const amr::Lanes& lanes) {
      return simd::abs(lanes.load(fill_) - lanes.load(scratch_[fraction])) > V(fill_noise);
    });
    donors.for_each([&](std::ptrdiff_t at) { divide_difference(at); });
    const amr::CellSet reached = donors.grown() | unequal;
    (reached & select_cells(fluid_.tile, 1)).for_each_lanes([&](const amr::Lanes& lanes) {
      const V scale = 1.0 / lanes.load(fill_);
      for (int q = 0; q < fluid_.get_variable_count(); ++q)
        lanes.store(states_[q], scale * lanes.load(contents_[q]));
    });

    Amounts inflow{};
    (reached & select_cells(fluid_.tile, 0)).for_each([&](std::ptrdiff_t at) {
      if (scratch_[room][at] == 0 && fill_[at] == scratch_[fraction][at]) return;
      if (donors.contains(at))
        fluid_.get_merged_volumes()[at] += std::abs(fill_[at] - scratch_[fraction][at]);
      gather_differences(at);
      if (scratch_[fraction][at] == 0 && std::abs(fill_[at]) <= fill_noise) fill_[at] = 0;
      const bool is_stranded = scratch_[fraction][at] == 0 && fill_[at] > 0 && outlets.contains(at);
      if (near_surface.contains(at) && !is_stranded) return;
      // No surface is left to take the difference. It leaves the grid, or else it strains the fluid.
      const double gain = scratch_[fraction][at] - std::exchange(fill_[at], scratch_[fraction][at]);
      if (outlets.contains(at))
        add_amounts(fluid_.tile.get_conserved(), states_, at, gain * cell_volume_[at], inflow);
      for (int q = 0; q < fluid_.get_variable_count(); ++q) {
        if (outlets.contains(at) ||
            fluid_.tile.material.traits.variables[q].transport != amr::Transport::conserved)
          contents_[q][at] += gain * states_[q][at];
      }
      constexpr double counted_strain = 1e-6;
      if (!outlets.contains(at) && std::abs(gain) > counted_strain)
        ++tally.interventions[Interventions::absorbed_fill];
    });
    tally.inflow.add(fluid_.tile.index, inflow, fluid_.tile.grid.volume_for(1));
  }

 private:
  enum Component : int {
    fraction,  ///< After the step.
    room,      ///< The volume in proportion to which a cell takes its neighbours' excess.
    stock,     ///< Likewise for their deficit: the part of that room which its fill takes up.
    excess,    ///< A cell's, over its neighbours' room.
    deficit,   ///< A cell's, over its neighbours' stock.
    state,     ///< For each variable: the content over the fill, so that no cell gives more than it holds.
  };

  /// A difference that no neighbour can take stays where it is, with its content, until one can.
  void divide_difference(std::ptrdiff_t at) const {
    constexpr double max_deficit = 0.5;
    const double difference = (fill_[at] - scratch_[fraction][at]) * cell_volume_[at];
    double total = 0;
    tile_.for_each_neighbour(at, [&](const Neighbour& neighbour) {
      total += scratch_[difference > 0 ? room : stock][at + neighbour.shift];
    });
    if (total == 0) return;
    if (difference > 0) {
      scratch_[excess][at] = difference / total;
    } else {
      scratch_[deficit][at] = std::min(-difference / total, max_deficit);
    }
  }

  /// The net flow between two cells carries the state of the one that it leaves.
  void gather_differences(std::ptrdiff_t at) const {
    const auto get_offer = [&](std::ptrdiff_t from, std::ptrdiff_t to) {
      return scratch_[excess][from] * scratch_[room][to] - scratch_[deficit][from] * scratch_[stock][to];
    };
    const int variable_count = fluid_.get_variable_count();
    tile_.for_each_neighbour(at, [&](const Neighbour& neighbour) {
      const std::ptrdiff_t other = at + neighbour.shift;
      const double flow = get_offer(other, at) - get_offer(at, other);
      if (flow == 0 || other == at) return;
      const double gain = flow / cell_volume_[at];
      const std::ptrdiff_t upwind = gain > 0 ? other : at;
      for (int q = 0; q < variable_count; ++q) contents_[q][at] += gain * states_[q][upwind];
      fill_[at] += gain;
    });
  }

  const FluidTile& tile_;
  const CutFluid& fluid_;
  amr::Columns scratch_;
  const double* cell_volume_;
  double* fill_;
  amr::Columns states_;
  amr::Columns contents_;
};

}  // namespace

void exchange_fills(const FluidTile& tile, amr::ScratchField& scratch, Tally& tally) {
  std::vector<amr::CellSet> other_fills(tile.fluids.size(), amr::CellSet(tile.get_any().view));
  for (std::size_t index = 0; index < tile.fluids.size(); ++index) {
    const amr::CellSet own = select_nonzero(tile.get_any().view, tile.fluids[index].get_fills());
    for (std::size_t other = 0; other < tile.fluids.size(); ++other) {
      if (other != index) other_fills[other] |= own;
    }
  }
  for (std::size_t index = 0; index < tile.fluids.size(); ++index)
    FillExchange(tile, tile.fluids[index], scratch).run(other_fills[index], tally);
}

void fit_shares_to_fills(const FluidTile& tile, amr::ScratchField& scratch, Tally& tally) {
  const MaterialTile& any = tile.get_any();
  const double* open = tile.get_wall_field(wall::open_fraction);
  amr::CellSet cells(any.view);
  amr::CellSet parting_cells(any.view);
  for (const CutFluid& fluid : tile.fluids) {
    cells |= select_cells(any, 0).where([&](const amr::Lanes& lanes) {
      return lanes.load(fluid.get_fills()) != lanes.load(fluid.get_shares()) * lanes.load(open);
    });
    for (const SurfaceCell& cell : fluid.cells) {
      if (cell.is_parting) parting_cells.insert(cell.offset);
    }
  }
  std::vector<double> shares(tile.fluids.size());
  (cells & select_above(any.view, open, min_open_fraction)).for_each([&](std::ptrdiff_t at) {
    double sum = 0;
    for (std::size_t index = 0; index < shares.size(); ++index)
      sum += shares[index] = std::max(tile.fluids[index].get_fills()[at], 0.0) / open[at];
    const bool is_resolved = open[at] >= resolved_fraction;
    const bool has_vacuum = tile.has_vacuum(at) || (parting_cells.contains(at) && sum < 1 - least_gap) ||
                            (is_resolved && sum < min_relative_fill);
    for (double& share : shares) share /= sum > 1 || (sum > 0 && !has_vacuum) ? sum : 1;
    store_shares(tile, at, shares, has_vacuum);
    if (!is_resolved || sum <= max_relative_fill) return;
    const double compression = sum / max_relative_fill;
    for (const CutFluid& fluid : tile.fluids) {
      if (fluid.get_fills()[at] <= 0) continue;
      fluid.get_fills()[at] /= compression;
      scale_conserved(fluid, at, compression);
    }
    ++tally.interventions[Interventions::absorbed_fill];
  });
  double* fraction = scratch.reshape(any.view, 1)[0];
  for (const CutFluid& fluid : tile.fluids) {
    std::fill_n(fluid.get_merged_volumes(), any.view.plane(), 0.0);
    std::fill_n(fluid.tile.view[fluid.tile.layout.closed_faces], any.view.plane(), bond::none);
    write_fractions(fluid.tile, open, fraction);
    write_level_set_signs(fluid.tile, fraction);
  }
}

}  // namespace ghostwave::coupling::cut_cell
