#include "coupling/cut_cell/remap_sweep.hpp"

#include "coupling/cut_cell/exterior_state.hpp"
#include "coupling/lanes.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

using V = simd::Vector;
using amr::VectorIndex;

namespace scratch {
enum Component : int {
  // Of a donor.
  stencil,  ///< The middle of the three cells of its slopes: -1, 0 or 1 cells away.
  lower_inverse_distance,
  upper_inverse_distance,
  slope,
  mass,                                 ///< For each piece.
  lever = mass + piece_count,           ///< For each piece: from the cell's centre of mass, along the axis.
  velocity = lever + piece_count,       ///< Three for each piece.
  spread = velocity + 3 * piece_count,  ///< The specific kinetic energy of the pieces about the cell's.
  // Of a receiver.
  total_mass,
  weight,  ///< For each piece that it takes, in the order of their donors.
  results = weight + piece_count,
  count = results + 2,
};
}  // namespace scratch

class Sweep {
 public:
  Sweep(const MaterialTile& tile, int axis, DonorPieces& pieces, amr::ScratchField& scratch, Tally& tally)
      : tile_(tile),
        layout_(tile.layout),
        axis_(axis),
        step_(tile.view.step(axis)),
        density_(tile.material.conserved().masses.front()),
        momentum_(tile.material.conserved().momentum),
        energy_(tile.material.conserved().energy),
        fields_(tile.view.columns()),
        pieces_(pieces.get_columns()),
        scratch_(scratch.reshape(tile.view, scratch::count)),
        donors_(pieces.get_donors()),
        tally_(tally) {
    const double* fraction = fields_[layout_.fraction];
    amr::list_runs(tile.view, tile.interior, receivers_, [&](std::ptrdiff_t at) {
      return fraction[at - step_] + fraction[at] + fraction[at + step_] > 0;
    });
  }

  void run(bool is_last, double time) {
    set_inflow_states(time);
    amr::parallel_for(donors_, [&](const VectorIndex& cell) { choose_stencil(cell); });
    exclude_exterior();
    amr::parallel_for(donors_, [&](const VectorIndex& cell) { divide_mass(cell); });
    book_faces();
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) { weigh_pieces(cell); });
    remap_velocity_and_energy();
    for (int q = 0; q < layout_.state_count; ++q) {
      if (q == density_ || q == energy_ || (q >= momentum_ && q < momentum_ + 3)) continue;
      remap_variable(q, tile_.material.traits.variables[q].transport != amr::Transport::passive);
    }
    // The limiter, the acceleration and the velocity gradient are slopes themselves.
    for (int q = layout_.limiter; q < layout_.centroid; ++q) remap_variable(q, q >= layout_.load_marker);
    remap_centroids();
    remap_volume(is_last);
  }

 private:
  /// The piece that a cell takes from the donor `index` - 1 cells away, and that donor's offset.
  [[nodiscard]] static int get_piece(int index) { return piece_count - 1 - index; }
  [[nodiscard]] std::ptrdiff_t get_shift(int index) const { return (index - 1) * step_; }

  /// Calls `visit(face, cell, offset from the cell to its image)` for the tile's cells of material at a face.
  template <class Visit>
  void for_each_face_cell(Visit&& visit) const {
    for (int side = 0; side < 2; ++side) {
      const Face face{axis_, side};
      amr::for_each_cell(get_face_layer(tile_.grid, face, tile_.interior), [&](const amr::Index& cell) {
        if (tile_.view(cell, layout_.fraction) > 0) visit(face, cell, side == 0 ? -step_ : step_);
      });
    }
  }

  /// An image is a copy of its cell, except beyond an `inflow`.
  void set_inflow_states(double time) const {
    for_each_face_cell([&](const Face& face, const amr::Index& cell, std::ptrdiff_t outward) {
      const FaceRule rule = find_face_rule(tile_, face, cell);
      if (rule.patch == nullptr || rule.patch->feeds != tile_.index) return;
      const std::ptrdiff_t image = tile_.view.offset(cell) + outward;
      amr::Point position = tile_.grid.centre(cell);
      position[axis_] = get_face_position(tile_.grid, face);
      // An inflow's state does not depend on the cell's, which is not in its stored form now.
      for (int q = 0; q < layout_.state_count; ++q) fields_[q][image] = tile_.material.sample[q];
      const ExteriorStates states =
          find_exterior_states(tile_, face, rule, {&image, 1}, {&position, 1}, time);
      const amr::Columns state{fields_.data + image, fields_.stride, 1};
      tile_.material.participant->to_stored(states.outside.columns(), state);
      for (int q = 0; q < layout_.state_count; ++q) {
        if (is_stored_by_volume(tile_.material, q)) *state[q] /= *state[density_];
      }
      for (int q = momentum_; q < momentum_ + 3; ++q) *state[energy_] -= 0.5 * *state[q] * *state[q];
      *state[layout_.porosity] = 0;
    });
  }

  /// A slope comes from both neighbours or, at a surface, from the two cells within.
  GHOSTWAVE_INLINE void choose_stencil(const VectorIndex& cell) const {
    std::array<simd::Mask<V>, 5> usable;
    for (int k = 0; k < 5; ++k)
      usable[k] = cell.load(fields_[layout_.fraction], (k - 2) * step_) > V(min_sloped_fraction);
    const auto is_central = usable[1] && usable[3];
    const auto is_backward = !is_central && usable[0] && usable[1];
    const auto has_slope = usable[2] && (is_central || is_backward || (usable[3] && usable[4]));
    cell.store(scratch_[scratch::stencil],
               simd::select(is_central, V(0.0), simd::select(is_backward, V(-1.0), V(1.0))));
    const std::array<V, 3> centroids = load_stencil(cell, pieces_[piece::cell_centroid]);
    for (int k = 0; k < 2; ++k) {
      cell.store(
          scratch_[scratch::lower_inverse_distance + k],
          simd::select(has_slope, 1.0 / simd::max(1.0 + centroids[k + 1] - centroids[k], V(0.5)), V(0.0)));
    }
  }

  /// What enters through a face has no slopes.
  void exclude_exterior() const {
    for_each_face_cell([&](const Face& /*face*/, const amr::Index& cell, std::ptrdiff_t outward) {
      const std::ptrdiff_t image = tile_.view.offset(cell) + outward;
      scratch_[scratch::lower_inverse_distance][image] = scratch_[scratch::upper_inverse_distance][image] = 0;
      fields_[layout_.limiter][image] = 0;
      double volume = 0;
      for (int index = 0; index < piece_count; ++index) volume += pieces_[piece::volume + index][image];
      fields_[layout_.mass][image] =
          volume * fields_[density_][image] * (1 - fields_[layout_.porosity][image]);
    });
  }

  [[nodiscard]] GHOSTWAVE_INLINE std::array<V, 3> load_stencil(const VectorIndex& cell,
                                                               const double* values) const {
    const V stencil = cell.load(scratch_[scratch::stencil]);
    std::array<V, 3> chosen;
    for (int k = 0; k < 3; ++k) chosen[k] = cell.load(values, (k - 1) * step_);
    if (simd::all(stencil == V(0.0))) [[likely]]
      return chosen;
    const std::array<V, 3> backward{cell.load(values, -2 * step_), chosen[0], chosen[1]};
    const std::array<V, 3> forward{chosen[1], chosen[2], cell.load(values, 2 * step_)};
    return simd::select<V>(stencil == V(0.0), chosen, simd::select<V>(stencil < V(0.0), backward, forward));
  }

  /// For each cell of distance: the monotonised central limiter, or minmod if the stencil is one-sided.
  [[nodiscard]] GHOSTWAVE_INLINE V compute_slope(const VectorIndex& cell, const double* values) const {
    const std::array<V, 3> stencil = load_stencil(cell, values);
    const V lower = (stencil[1] - stencil[0]) * cell.load(scratch_[scratch::lower_inverse_distance]);
    const V upper = (stencil[2] - stencil[1]) * cell.load(scratch_[scratch::upper_inverse_distance]);
    const V bound = (2.0 - simd::abs(cell.load(scratch_[scratch::stencil]))) *
                    simd::min(simd::abs(lower), simd::abs(upper));
    return simd::select(lower * upper > V(0.0), simd::max(-bound, simd::min(bound, 0.5 * (lower + upper))),
                        V(0.0));
  }

  /// A one-sided slope extrapolates. A variable with no sign of its own, such as an energy, must stay
  /// positive.
  [[nodiscard]] GHOSTWAVE_INLINE V compute_state_slope(const VectorIndex& cell, int variable) const {
    const V slope = compute_slope(cell, fields_[variable]);
    if (variable >= layout_.state_count || tile_.material.traits.variables[variable].odd_axes != 0)
      return slope;
    const V bound =
        (2.0 - simd::abs(cell.load(scratch_[scratch::stencil]))) * simd::abs(cell.load(fields_[variable]));
    return simd::max(-bound, simd::min(bound, slope));
  }

  /// Gives each piece its mass and its velocity. A cut cell's velocity follows its whole gradient.
  GHOSTWAVE_INLINE void divide_mass(const VectorIndex& cell) const {
    const int dimensions = tile_.grid.dimensions;
    const auto load_centroid = [&](int index, int axis) {
      return cell.load(pieces_[piece::centroid + index * dimensions + axis]);
    };
    const V density_slope =
        clamped<V>(compute_slope(cell, fields_[density_]) / cell.load(fields_[density_]), -0.5, 0.5);
    std::array<V, piece_count> shares;
    for (int index = 0; index < piece_count; ++index) {
      const V volume = cell.load(pieces_[piece::volume + index]);
      const V apart = load_centroid(index, axis_) - cell.load(pieces_[piece::cell_centroid]);
      shares[index] = simd::select(volume > V(0.0), volume * (1.0 + density_slope * apart), V(0.0));
    }
    const V total = shares[0] + shares[1] + shares[2];
    const V scale = simd::select(total > V(0.0), 1.0 / total, V(0.0));
    for (V& share : shares) share *= scale;

    const auto is_interior =
        cell.load(fields_[layout_.fraction]) == V(1.0) && cell.load(scratch_[scratch::stencil]) == V(0.0);
    std::array<Triple<V>, piece_count> deviations;
    deviations.fill({V(0.0), V(0.0), V(0.0)});
    for (int axis = 0; axis < dimensions; ++axis) {
      if (axis != axis_ && simd::all(is_interior)) continue;
      Triple<V> slopes;
      for (int row = 0; row < 3; ++row) {
        slopes[row] = tile_.grid.spacing[axis] * cell.load(fields_[layout_.limiter]) *
                      cell.load(fields_[layout_.velocity_gradient + row * dimensions + axis]);
        if (axis == axis_)
          slopes[row] = simd::select(is_interior, compute_slope(cell, fields_[momentum_ + row]), slopes[row]);
      }
      const V centre = shares[0] * load_centroid(0, axis) + shares[1] * load_centroid(1, axis) +
                       shares[2] * load_centroid(2, axis);
      for (int index = 0; index < piece_count; ++index) {
        const V lever = load_centroid(index, axis) - centre;
        deviations[index] = deviations[index] + lever * slopes;
        if (axis == axis_) cell.store(scratch_[scratch::lever + index], lever);
      }
    }
    V spread(0.0);
    for (int index = 0; index < piece_count; ++index) {
      spread += 0.5 * shares[index] * dot(deviations[index], deviations[index]);
      cell.store(scratch_[scratch::mass + index], shares[index] * cell.load(fields_[layout_.mass]));
      for (int row = 0; row < 3; ++row)
        cell.store(scratch_[scratch::velocity + 3 * index + row],
                   cell.load(fields_[momentum_ + row]) + deviations[index][row]);
    }
    cell.store(scratch_[scratch::spread], spread);
    cell.store(scratch_[scratch::slope], compute_state_slope(cell, energy_));
  }

  void book_faces() const {
    Amounts sum{};
    const auto add = [&](std::ptrdiff_t donor, int index, double sign) {
      const double mass = sign * scratch_[scratch::mass + index][donor];
      sum[mass_amount] += mass;
      sum[energy_amount] +=
          mass * (fields_[energy_][donor] - scratch_[scratch::spread][donor] +
                  scratch_[scratch::slope][donor] * scratch_[scratch::lever + index][donor]);
      for (int row = 0; row < 3; ++row) {
        const double velocity = scratch_[scratch::velocity + 3 * index + row][donor];
        sum[row] += mass * velocity;
        sum[energy_amount] += 0.5 * mass * velocity * velocity;
      }
    };
    for_each_face_cell([&](const Face& face, const amr::Index& cell, std::ptrdiff_t outward) {
      add(tile_.view.offset(cell), 2 * face.side, -1);
      add(tile_.view.offset(cell) + outward, 2 - 2 * face.side, 1);
    });
    tally_.inflow.add(tile_.index, sum, tile_.grid.volume_for(1));
  }

  [[nodiscard]] GHOSTWAVE_INLINE V get_new_mass(const VectorIndex& cell) const {
    return cell.load(scratch_[scratch::total_mass]);
  }

  GHOSTWAVE_INLINE void weigh_pieces(const VectorIndex& cell) const {
    // A run may span cells that have no donors.
    const double* fraction = fields_[layout_.fraction];
    const V mass = simd::select(
        cell.load(fraction, -step_) + cell.load(fraction) + cell.load(fraction, step_) > V(0.0),
        cell.load(scratch_[scratch::mass + 1]) +
            (cell.load(scratch_[scratch::mass + 2], -step_) + cell.load(scratch_[scratch::mass], step_)),
        V(0.0));
    cell.store(scratch_[scratch::total_mass], mass);
    const V scale = simd::select(mass > V(0.0), 1.0 / mass, V(0.0));
    for (int index = 0; index < piece_count; ++index)
      cell.store(scratch_[scratch::weight + index],
                 scale * cell.load(scratch_[scratch::mass + get_piece(index)], get_shift(index)));
  }

  /// The mean of `get_value(index)` over the pieces that a cell takes.
  template <class Value>
  GHOSTWAVE_INLINE V average(const VectorIndex& cell, Value&& get_value) const {
    const auto get_term = [&](int index) __attribute__((always_inline)) {
      return cell.load(scratch_[scratch::weight + index]) * get_value(index);
    };
    return get_term(1) + (get_term(0) + get_term(2));
  }

  [[nodiscard]] GHOSTWAVE_INLINE V reconstruct(const VectorIndex& cell, int variable, int index) const {
    const std::ptrdiff_t shift = get_shift(index);
    return cell.load(fields_[variable], shift) +
           cell.load(scratch_[scratch::slope], shift) *
               cell.load(scratch_[scratch::lever + get_piece(index)], shift);
  }

  /// An empty cell takes the material's sample, so that every lane of a kernel holds a physical state.
  void store_result(int variable) const {
    const V empty(variable < layout_.state_count ? tile_.material.sample[variable] : 0.0);
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      cell.store_if(cell.mask, fields_[variable],
                    simd::select(get_new_mass(cell) > V(0.0), cell.load(scratch_[scratch::results]), empty));
    });
  }

  /// The kinetic energy of the pieces about their mean becomes internal energy, which conserves the total.
  void remap_velocity_and_energy() const {
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      V energy = average(cell, [&](int index) {
        return reconstruct(cell, energy_, index) - cell.load(scratch_[scratch::spread], get_shift(index));
      });
      for (int row = 0; row < 3; ++row) {
        const auto get_velocity = [&](int index) {
          return cell.load(scratch_[scratch::velocity + 3 * get_piece(index) + row], get_shift(index));
        };
        const V mean = average(cell, get_velocity);
        energy += 0.5 * average(cell, [&](int index) {
                    return (get_velocity(index) - mean) * (get_velocity(index) - mean);
                  });
        cell.store_if(
            cell.mask, fields_[momentum_ + row],
            simd::select(get_new_mass(cell) > V(0.0), mean, V(tile_.material.sample[momentum_ + row])));
      }
      cell.store(scratch_[scratch::results], energy);
    });
    store_result(energy_);
  }

  void remap_variable(int variable, bool has_slopes) const {
    if (has_slopes) {
      amr::parallel_for(donors_, [&](const VectorIndex& cell) {
        cell.store(scratch_[scratch::slope], compute_state_slope(cell, variable));
      });
    }
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      cell.store(scratch_[scratch::results], average(cell, [&](int index) __attribute__((always_inline)) {
                   return has_slopes ? reconstruct(cell, variable, index)
                                     : cell.load(fields_[variable], get_shift(index));
                 }));
    });
    store_result(variable);
  }

  void remap_centroids() const {
    const int dimensions = tile_.grid.dimensions;
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      for (int axis = 0; axis < dimensions; ++axis) {
        const V centroid = average(cell, [&](int index) __attribute__((always_inline)) {
          const std::ptrdiff_t shift = get_shift(index);
          const V position =
              cell.load(pieces_[piece::centroid + get_piece(index) * dimensions + axis], shift);
          if (axis != axis_) return position;
          const V swept =
              cell.load(pieces_[piece::swept], shift) + cell.load(pieces_[piece::swept], shift + step_);
          return position + (index - 1.0) + 0.5 * swept / cell.load(fields_[layout_.distorted_volume], shift);
        });
        cell.store_if(cell.mask, fields_[layout_.centroid + axis],
                      simd::select(get_new_mass(cell) > V(0.0), centroid, V(0.0)));
      }
    });
  }

  void remap_volume(bool is_last) const {
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      std::array<V, piece_count> volumes;
      V pores(0.0);
      for (const int index : {0, 2, 1}) {
        volumes[index] = cell.load(pieces_[piece::volume + get_piece(index)], get_shift(index));
        pores += volumes[index] * cell.load(fields_[layout_.porosity], get_shift(index));
      }
      cell.store(scratch_[scratch::results], volumes[1] + (volumes[0] + volumes[2]));
      cell.store(scratch_[scratch::results + 1], pores);
    });
    // Every cell's faces return to the grid, whether or not it holds material yet.
    const std::vector<double> cell_volumes = tabulate_cell_volumes(tile_.grid, tile_.view);
    std::vector<amr::Run> cells;
    amr::list_runs(tile_.view, tile_.interior, cells, [](std::ptrdiff_t) { return true; });
    amr::parallel_for(cells, [&](const VectorIndex& cell) {
      const V undistorted = simd::load<V>(&cell_volumes[cell.column]);
      const V whole = cell.load(fields_[layout_.distorted_volume]) -
                      (cell.load(pieces_[piece::swept], step_) - cell.load(pieces_[piece::swept]));
      cell.store_if(cell.mask, fields_[layout_.distorted_volume],
                    is_last ? undistorted : simd::max(whole, min_distorted_volume * undistorted));
    });
    amr::parallel_for(receivers_, [&](const VectorIndex& cell) {
      const V volume = cell.load(scratch_[scratch::results]);
      const V whole = cell.load(fields_[layout_.distorted_volume]);
      store_volume(tile_, cell, cell.mask,
                   {.mass = get_new_mass(cell),
                    .whole = whole,
                    .fraction = volume / whole,
                    .porosity = cell.load(scratch_[scratch::results + 1]) / volume},
                   tally_);
    });
  }

  const MaterialTile& tile_;
  const FieldLayout& layout_;
  int axis_;
  std::ptrdiff_t step_;
  int density_;
  int momentum_;
  int energy_;
  amr::Columns fields_;
  amr::Columns pieces_;
  amr::Columns scratch_;
  std::span<const amr::Run> donors_;
  std::vector<amr::Run> receivers_;
  Tally& tally_;
};

}  // namespace

void store_volume(const MaterialTile& tile, const VectorIndex& cell, const simd::Mask<V>& active,
                  const CellVolume& volume, Tally& tally) {
  // Rounding errors of this size add up over the pieces and the sweeps. A strain of 1e-6 is 0.1 MPa in a
  // metal.
  constexpr double rounding = 10 * negligible_fraction;
  constexpr double counted_excess = 1e-6;
  const FieldLayout& layout = tile.layout;
  const amr::Columns fields = tile.view.columns();
  const auto is_empty = !(volume.mass > V(0.0));
  const V matter = volume.fraction * (1.0 - volume.porosity);
  const V fraction = simd::select(volume.fraction > V(1 - rounding), V(1.0), volume.fraction);
  // The remap smears pores too, and a trace would only cost time.
  V porosity =
      simd::select(volume.fraction > V(1.0), simd::min(1.0 - matter, volume.porosity), volume.porosity);
  porosity = simd::select(is_empty || porosity < V(rounding), V(0.0), porosity);
  const V fill = simd::select(is_empty, V(0.0), fraction * (1.0 - porosity));
  if (const auto is_overfull = active && !is_empty && matter > V(1 + counted_excess); simd::any(is_overfull))
      [[unlikely]]
    tally.interventions[Interventions::absorbed_fill] += simd::count<V>(is_overfull);
  const int density = tile.material.conserved().masses.front();
  cell.store_if(
      active, fields[density],
      simd::select(is_empty, V(tile.material.sample[density]), volume.mass / (fill * volume.whole)));
  cell.store_if(active, fields[layout.mass], volume.mass);
  cell.store_if(active, fields[layout.fill], fill);
  cell.store_if(active, fields[layout.porosity], porosity);
  cell.store_if(active, fields[layout.fraction], simd::select(is_empty, V(0.0), fraction));
}

void run_remap_sweep(const MaterialTile& tile, int axis, bool is_last, double time, DonorPieces& pieces,
                     amr::ScratchField& scratch, Tally& tally) {
  Sweep(tile, axis, pieces, scratch, tally).run(is_last, time);
}

}  // namespace ghostwave::coupling::cut_cell
