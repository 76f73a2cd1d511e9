#include "coupling/cut_cell/fluids/apertures.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// Writes the fields as they are where the fluid has the open volume to itself, or none of it.
void reset_fluid_fields(const FluidTile& tile, CutFluid& fluid) {
  const amr::View& view = fluid.tile.view;
  const std::ptrdiff_t size = view.plane();
  const double* share = fluid.get_shares();
  round_full_cells(fluid.tile);
  fluid.fields = fluid.storage.reshape(view, fluid_field::state + fluid.get_variable_count());
  write_fractions(fluid.tile, tile.get_wall_field(wall::open_fraction), fluid.fields[fluid_field::fraction]);
  std::copy_n(share, size, fluid.fields[fluid_field::wetted_share]);
  std::copy_n(tile.get_wall_field(wall::area_factor), size, fluid.fields[fluid_field::area_factor]);
  for (int axis = 0; axis < fluid.tile.grid.dimensions; ++axis)
    write_fractions(fluid.tile, tile.get_wall_field(wall::aperture + axis),
                    fluid.fields[fluid_field::aperture + axis]);
  fluid.swept_cells = select_above(view, fluid.fields[fluid_field::fraction], 0).grown();
}

/// Calls `visit(patch, offset)` for each swept cell at a face through which the fluid enters.
template <class Visit>
void for_each_inlet_cell(const CutFluid& fluid, Visit&& visit) {
  const MaterialTile& tile = fluid.tile;
  for (const Patch& patch : tile.material.patches) {
    if (patch.feeds != tile.index) continue;
    for_each_under(tile.material.patches, patch, tile.grid, clip_to_grid(tile.grid, tile.get_cells(1)),
                   [&](const amr::Index& cell) {
                     if (fluid.swept_cells.contains(tile.view.offset(cell)))
                       visit(patch, tile.view.offset(cell));
                   });
  }
}

amr::CellSet select_shared_cells(const FluidTile& tile) {
  using V = amr::Lanes::V;
  const MaterialTile& any = tile.get_any();
  const double* open = tile.get_wall_field(wall::open_fraction);
  amr::CellSet cells(any.view);
  for (const CutFluid& fluid : tile.fluids) {
    const double* share = fluid.get_shares();
    cells |= amr::CellSet::picked(
        any.view, clip_to_grid(any.grid, any.get_cells(2)), [&](const amr::Lanes& lanes) {
          const V own = lanes.load(share);
          auto is_shared = own > V(0.0) && own < V(1.0);
          for (int axis = 0; axis < any.grid.dimensions; ++axis) {
            for (const amr::Lanes& next :
                 {lanes.shifted(-any.view.step(axis)), lanes.shifted(any.view.step(axis))})
              is_shared = is_shared || (next.load(share) != own && next.load(open) > V(0.0));
          }
          return is_shared && lanes.load(open) > V(0.0);
        });
    for_each_inlet_cell(fluid, [&](const Patch& /*patch*/, std::ptrdiff_t at) {
      if (share[at] < 1) cells.insert(at);
    });
  }
  return cells;
}

/// A face takes the mean of the sections that its two cells' planes give it.
class FaceSharing {
 public:
  explicit FaceSharing(FluidTile& tile)
      : tile_(tile),
        any_(tile.get_any()),
        phase_count_(static_cast<int>(tile.fluids.size()) + 1),
        indices_(any_.view.plane(), -1),
        weights_(phase_count_) {}

  void run() {
    tile_.shared_cells.for_each([&](std::ptrdiff_t at) { add_cell(at); });
    const amr::CellSet cells = select_cells(any_, 1);
    const double* cell_volume = tile_.get_wall_field(wall::cell_volume);
    (tile_.shared_cells & cells).for_each([&](std::ptrdiff_t at) {
      for (int axis = 0; axis < any_.grid.dimensions; ++axis) {
        const std::ptrdiff_t step = any_.view.step(axis);
        share_face(at, {axis, 0}, cell_volume[at - step] > 0 ? at - step : at);
        if (!cells.contains(at + step))
          share_face(at, {axis, 1}, cell_volume[at + step] > 0 ? at + step : at);
      }
    });
  }

 private:
  /// One fluid, or vacuum, in one cell.
  struct Phase {
    std::array<double, 6> coverages{};
    double area_factor = 0;
  };

  /// The lightest that is present takes what the others leave.
  void add_cell(std::ptrdiff_t at) {
    indices_[at] = static_cast<int>(phases_.size());
    phases_.resize(phases_.size() + phase_count_);
    const amr::Index index = any_.view.cell_at(at);
    const double* open = tile_.get_wall_field(wall::open_fraction);
    int last = phase_count_ - 1;
    while (last > 0 && tile_.get_share(last, at) <= 0) --last;
    std::array<double, 6> rest{1, 1, 1, 1, 1, 1};
    double total = 0;
    for (int which = 0; which < phase_count_; ++which) {
      Phase& phase = phases_[indices_[at] + which];
      const double share = tile_.get_share(which, at);
      phase.area_factor = compute_area_factor(tile_.neighbours, [&](std::ptrdiff_t shift) {
        return tile_.get_share(which, at + shift) * open[at + shift];
      });
      total += share * phase.area_factor;
      if (which == last) phase.coverages = rest;
      if (which >= last || share <= 0) continue;
      const Plane plane = reconstruct_plane(tile_.fluids[which].tile, index).plane;
      for (int face = 0; face < 2 * any_.grid.dimensions; ++face) {
        phase.coverages[face] = std::min(
            integrate_section(any_.grid, index[0], {face / 2, face % 2}, plane, share)[0], rest[face]);
        rest[face] -= phase.coverages[face];
      }
    }
    for (int which = 0; which + 1 < phase_count_; ++which) {
      const amr::Columns fields = tile_.fluids[which].fields;
      const double factor = phases_[indices_[at] + which].area_factor;
      fields[fluid_field::wetted_share][at] *= factor / total;
      fields[fluid_field::area_factor][at] = factor;
    }
  }

  void share_face(std::ptrdiff_t at, const Face& face, std::ptrdiff_t other) {
    if (indices_[other] < 0) return;
    const int own_face = 2 * face.axis + face.side;
    double rest = 1;
    for (int which = 0; which < phase_count_; ++which) {
      const Phase& own = phases_[indices_[at] + which];
      const Phase& next = phases_[indices_[other] + which];
      rest -= weights_[which] =
          0.5 * (own.coverages[own_face] + next.coverages[other == at ? own_face : own_face ^ 1]) *
          std::min(own.area_factor, next.area_factor);
    }
    const std::ptrdiff_t entry = at + face.side * any_.view.step(face.axis);
    const double open = tile_.get_wall_field(wall::aperture + face.axis)[entry];
    // What the fragments give up is shared as the walls are.
    for (int which = 0; which + 1 < phase_count_; ++which) {
      const amr::Columns fields = tile_.fluids[which].fields;
      const double wetted_share =
          0.5 * (fields[fluid_field::wetted_share][at] + fields[fluid_field::wetted_share][other]);
      fields[fluid_field::aperture + face.axis][entry] =
          open * (weights_[which] + (rest > fill_noise ? rest * wetted_share : 0));
    }
  }

  FluidTile& tile_;
  const MaterialTile& any_;
  int phase_count_;
  std::vector<int> indices_;  ///< By offset: the cell's first entry in `phases_`.
  std::vector<Phase> phases_;
  std::vector<double> weights_;
};

void open_inlets(FluidTile& tile) {
  for (const CutFluid& entering : tile.fluids) {
    for_each_inlet_cell(entering, [&](const Patch& patch, std::ptrdiff_t at) {
      const std::ptrdiff_t entry = at + patch.side * entering.tile.view.step(patch.axis);
      for (const CutFluid& fluid : tile.fluids) {
        fluid.fields[fluid_field::aperture + patch.axis][entry] =
            &fluid == &entering ? tile.get_wall_field(wall::aperture + patch.axis)[entry] : 0;
      }
    });
  }
}

void list_surface_cells(const FluidTile& tile, CutFluid& fluid) {
  using V = amr::Lanes::V;
  const amr::View& view = fluid.tile.view;
  const amr::Columns apertures = fluid.fields.from(fluid_field::aperture);
  const double* fill = fluid.get_fills();
  const auto is_irregular = [&](const amr::Lanes& lanes) {
    V least = lanes.load(fill);
    V largest = least;
    for (int axis = 0; axis < fluid.tile.grid.dimensions; ++axis) {
      for (const V& aperture :
           {lanes.load(apertures[axis]), lanes.shifted(view.step(axis)).load(apertures[axis])}) {
        least = simd::min(least, aperture);
        largest = simd::max(largest, aperture);
      }
    }
    return (largest > V(0.0) || least < V(0.0)) && (least < V(1.0) || largest > V(1.0));
  };
  fluid.cells.clear();
  fluid.cell_indices.assign(view.plane(), -1);
  amr::CellSet::picked(view, clip_to_grid(fluid.tile.grid, fluid.tile.get_cells(1)), is_irregular)
      .for_each([&](std::ptrdiff_t at) {
        fluid.cell_indices[at] = static_cast<int>(fluid.cells.size());
        const amr::Index index = view.cell_at(at);
        const double hoop =
            fluid.fields[fluid_field::wetted_share][at] * tile.get_wall_field(wall::hoop_fraction)[at];
        fluid.cells.push_back({.offset = at,
                               .index = index,
                               .fill = fill[at],
                               .area = compute_closing_area(fluid.tile, apertures, at, index[0], hoop),
                               .hoop_fraction = hoop});
      });
}

/// Writes fluid_field::state, and the positions of the surface cells' states. A cell that has next to none of
/// the fluid takes its neighbours' state, as they would magnify its rounding errors.
void extend_states(const FluidTile& tile, CutFluid& fluid) {
  constexpr double trace_ratio = 1e-3;
  const int variable_count = fluid.get_variable_count();
  const amr::View& view = fluid.tile.view;
  const amr::Columns own_states = view.columns();
  const amr::Columns states = fluid.fields.from(fluid_field::state);
  const double* fraction = fluid.fields[fluid_field::fraction];
  const auto get_weight = [&, fill = fluid.get_fills(),
                           volume = tile.get_wall_field(wall::cell_volume)](std::ptrdiff_t at) {
    return volume[at] > 0 ? std::clamp(fill[at], 0.0, fraction[at]) : 0;
  };
  for (int q = 0; q < variable_count; ++q) std::copy_n(own_states[q], view.plane(), states[q]);
  (fluid.swept_cells & select_below(view, fraction, 1) & select_cells(fluid.tile, 2))
      .for_each([&](std::ptrdiff_t at) {
        const double own = get_weight(at);
        double largest = own;
        for (const Neighbour& neighbour :
             std::span(tile.neighbours).first(own < trace_ratio ? tile.neighbours.size() : 0))
          largest = std::max(largest, get_weight(at + neighbour.shift));
        Vector3* position =
            fluid.cell_indices[at] < 0 ? nullptr : &fluid.cells[fluid.cell_indices[at]].position;
        if (own >= trace_ratio * largest) {
          if (position != nullptr) *position = locate_state(fraction + at, tile.neighbours);
          return;
        }
        double total = 0;
        for (const Neighbour& neighbour : tile.neighbours) {
          const std::ptrdiff_t source = at + neighbour.shift;
          if (get_weight(source) <= 0) continue;
          total += get_weight(source);
          const double part = get_weight(source) / total;
          for (int q = 0; q < variable_count; ++q)
            states[q][at] = part == 1 ? own_states[q][source]
                                      : states[q][at] + part * (own_states[q][source] - states[q][at]);
          if (position != nullptr)
            *position = *position + part * (neighbour.position +
                                            locate_state(fraction + source, tile.neighbours) - *position);
        }
      });
}

void gather_surface_states(CutFluid& fluid) {
  const int count = static_cast<int>(fluid.cells.size());
  const int variable_count = fluid.get_variable_count();
  const amr::Columns contents = fluid.contents.reshape(variable_count, count);
  const amr::Columns stored = fluid.stars.reshape(variable_count, count);
  for (int q = 0; q < variable_count; ++q) {
    const double* own_state = fluid.tile.view[q];
    for (int point = 0; point < count; ++point) {
      const SurfaceCell& cell = fluid.cells[point];
      stored[q][point] = fluid.fields[fluid_field::state + q][cell.offset];
      contents[q][point] = cell.fill * own_state[cell.offset];
    }
  }
  fluid.get_participant().to_primitive(stored, fluid.primitives.reshape(variable_count, count));
  amr::Table observed(field::count, count);
  fluid.get_participant().observe(stored, observed.columns());
  for (int point = 0; point < count; ++point) {
    SurfaceCell& cell = fluid.cells[point];
    cell.sound_speed = observed[field::sound_speed][point];
    cell.impedance = observed[field::density][point] * cell.sound_speed;
  }
  std::fill(stored[0], stored[variable_count], 0.0);
}

}  // namespace

void round_full_cells(const MaterialTile& tile) {
  for (double* values : {tile.view[tile.layout.fraction], tile.view[tile.layout.fill]}) {
    std::transform(values, values + tile.view.plane(), values,
                   [](double value) { return std::abs(value - 1) < fill_noise ? 1 : value; });
  }
}

bool has_surface(const MaterialTile& tile, bool has_bodies) {
  using V = amr::Lanes::V;
  V least(1.0);
  V largest(0.0);
  for (const double* values : {tile.view[tile.layout.fraction], tile.view[tile.layout.fill]}) {
    amr::for_each_pack(static_cast<int>(tile.view.plane()), [&](const amr::Pack<V>& pack) {
      least = simd::min(least, pack.load(values));
      largest = simd::max(largest, simd::abs(pack.load(values)));
    });
  }
  return simd::largest(largest) > 0 &&
         (has_bodies || -simd::largest(-least) < 1 - fill_noise || simd::largest(largest) > 1 + fill_noise);
}

void build_apertures(FluidTile& tile) {
  for (CutFluid& fluid : tile.fluids) reset_fluid_fields(tile, fluid);
  tile.shared_cells = select_shared_cells(tile);
  if (!tile.shared_cells.empty()) {
    FaceSharing(tile).run();
    open_inlets(tile);
  }
  for (CutFluid& fluid : tile.fluids) {
    list_surface_cells(tile, fluid);
    extend_states(tile, fluid);
    gather_surface_states(fluid);
  }
}

}  // namespace ghostwave::coupling::cut_cell
