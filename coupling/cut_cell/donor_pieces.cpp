#include "coupling/cut_cell/donor_pieces.hpp"

#include "coupling/cut_cell/neighbours.hpp"
#include "coupling/cut_cell/swept_volumes.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

namespace simd = amr::simd;
using V = simd::Vector;
using amr::VectorIndex;

constexpr int stay_ends = 2;  ///< The first of DonorPieces::outflows_ that hold those.

amr::Box grow_along(const amr::Box& box, int axis, int layers) {
  return box.with(axis, box.lower[axis] - layers, box.upper[axis] + layers);
}

/// The coordinate below which a cell has a part `share` of its volume, given RadialWeight's members.
GHOSTWAVE_INLINE V locate_share(const V& share, const V& curvature, int exponent) {
  if (exponent == 0) return share - 0.5;
  const V inner = 1.0 - 0.5 * curvature;
  // The differences of powers are factored, so they lose no digits far from the axis.
  if (exponent == 1) {
    const V sum = inner + simd::sqrt(inner * inner + 2.0 * curvature * share);
    return simd::select(share > V(0.0), 2.0 * share / sum, V(0.0)) - 0.5;
  }
  const V cubes = share * (3.0 + 0.25 * curvature * curvature);
  const V radius = simd::cbrt(inner * inner * inner + curvature * cubes);
  return simd::select(share > V(0.0), cubes / (radius * radius + radius * inner + inner * inner), V(0.0)) -
         0.5;
}

GHOSTWAVE_INLINE V locate_centroid(const V& lower, const V& upper, const V& curvature, int exponent) {
  const V middle = 0.5 * (lower + upper);
  if (exponent == 0) return middle;
  const V width = upper - lower;
  const V spread = simd::select(width > V(0.0), width * curvature / (1.0 + curvature * middle), V(0.0));
  return middle + (exponent == 1 ? width * spread / 12.0 : 2.0 * width * spread / (12.0 + spread * spread));
}

/// Where a cut cell's material lies.
struct DonorShape {
  Plane plane{};
  RadialWeight weight{};
  double density = 1;  ///< The material's part of the volume that the plane bounds.
};

/// The fractions cannot show where a sheet or a fragment lies in its cell, and a plane would push it to a
/// face, so that it outran its velocity. It is spread over the widest box that has its centroid, which then
/// moves exactly.
DonorShape choose_shape(const MaterialTile& tile, const amr::Index& cell,
                        std::span<const Neighbour> neighbours) {
  const std::ptrdiff_t at = tile.view.offset(cell);
  const double* fraction = tile.view[tile.layout.fraction] + at;
  double smallest = 1;
  double largest = 0;
  for (const Neighbour& neighbour : neighbours) {
    smallest = std::min(smallest, fraction[neighbour.shift]);
    largest = std::max(largest, fraction[neighbour.shift]);
  }
  // A dense spray has no cell that is full or nearly empty, and so no surface.
  constexpr double full_fraction = 0.999;
  const bool has_surface =
      largest >= full_fraction || (largest >= resolved_fraction && smallest < 1 - resolved_fraction);
  // Boxes would leave ever thinner traces about a fragment. A plane keeps a trace against its heavier
  // neighbour.
  constexpr double trace_ratio = 0.05;
  if (has_surface || *fraction < trace_ratio * std::max(largest, trace_ratio)) {
    const Plane plane = reconstruct_plane(tile, cell).plane;
    return {plane, RadialWeight::of_cell(tile.grid, cell[0]), plane.normal == Vector3{} ? *fraction : 1};
  }
  // The box is wider than the fragment, so a slope of velocity across it would turn heat into motion.
  tile.view[tile.layout.limiter][at] = 0;
  constexpr double least_width = 1e-3;
  const double reach = 0.5 * (1 - std::max(*fraction, least_width));
  DonorShape shape{.density = *fraction};
  for (int axis = 0; axis < tile.grid.dimensions; ++axis) {
    const double centre = std::clamp(tile.view[tile.layout.centroid + axis][at], -reach, reach);
    shape.plane.bounds.lower[axis] = std::max(2 * centre - 0.5, -0.5);
    shape.plane.bounds.upper[axis] = std::min(2 * centre + 0.5, 0.5);
    shape.density /= 1 - 2 * std::abs(centre);
  }
  return shape;
}

}  // namespace

void DonorPieces::divide(const MaterialTile& tile, int axis, Tally& tally) {
  const double* fraction = tile.view[tile.layout.fraction];
  const std::ptrdiff_t step = tile.view.step(axis);
  const auto is_near_material = [&](std::ptrdiff_t at) {
    return fraction[at - 2 * step] + fraction[at - step] + fraction[at] + fraction[at + step] +
               fraction[at + 2 * step] >
           0;
  };
  const amr::Box cells = grow_along(tile.interior, axis, 1);
  amr::list_runs(tile.view, cells, donors_, is_near_material);
  const amr::Columns values =
      values_.reshape(tile.view, piece::centroid + piece_count * tile.grid.dimensions);
  const amr::Columns outflows = outflows_.reshape(tile.view, stay_ends + 2);

  amr::list_runs(tile.view, cells.with(axis, cells.lower[axis], cells.upper[axis] + 1), faces_,
                 [](std::ptrdiff_t) { return true; });
  compute_swept_volumes(tile, axis, faces_, values[piece::swept]);
  amr::parallel_for(donors_, [&](const VectorIndex& cell) {
    cell.store(outflows[0], -cell.load(values[piece::swept]));
    cell.store(outflows[1], cell.load(values[piece::swept], step));
  });
  close_faces(tile, axis);
  divide_full_cells(tile, axis, tally);
  divide_cut_cells(tile, axis);
  add_entering_pieces(tile, axis);
}

/// What has crossed a closed face stays in its cell.
void DonorPieces::close_faces(const MaterialTile& tile, int axis) {
  for (int side = 0; side < 2; ++side) {
    const Face face{axis, side};
    amr::for_each_cell(get_face_layer(tile.grid, face, grow_along(tile.interior, axis, 1)),
                       [&](const amr::Index& cell) {
                         if (tile.view(cell, tile.layout.fraction) > 0 &&
                             !find_face_rule(tile, face, cell).lets_matter_out())
                           outflows_.get_columns()[side][tile.view.offset(cell)] = 0;
                       });
  }
}

void DonorPieces::divide_full_cells(const MaterialTile& tile, int axis, Tally& tally) {
  const int dimensions = tile.grid.dimensions;
  const amr::Columns fields = tile.view.columns();
  const amr::Columns values = values_.get_columns();
  const amr::Columns outflows = outflows_.get_columns();
  std::vector<double> curvatures(tile.view.box.size(0) + amr::spare_numbers);
  for (int column = 0; column < std::ssize(curvatures); ++column)
    curvatures[column] = RadialWeight::of_cell(tile.grid, tile.view.box.lower[0] + column).curvature;
  const int radial_exponent = RadialWeight::of_cell(tile.grid, 0).exponent;
  const int exponent = axis == 0 ? radial_exponent : 0;

  // A slope reads the centroids of one more layer.
  amr::list_runs(tile.view, grow_along(tile.interior, axis, 3), faces_, [](std::ptrdiff_t) { return true; });
  amr::parallel_for(faces_, [&](const VectorIndex& cell) {
    cell.store(values[piece::cell_centroid],
               locate_centroid(V(-0.5), V(0.5), simd::load<V>(&curvatures[cell.column]), exponent));
  });
  amr::parallel_for(donors_, [&](const VectorIndex& cell) {
    const V whole = cell.load(fields[tile.layout.distorted_volume]);
    const V fraction = cell.load(fields[tile.layout.fraction]);
    std::array<V, piece_count> shares;
    for (int side = 0; side < 2; ++side) {
      const V share = cell.load(outflows[side]) / whole;
      shares[2 * side] = simd::select(share > V(negligible_fraction), share, V(0.0));
    }
    const V leaving = shares[0] + shares[2];
    if (const auto overdrawn = cell.mask && leaving > V(1.0) && fraction > V(0.0); simd::any(overdrawn))
        [[unlikely]]
      tally.repairs += simd::count<V>(overdrawn);
    const V scale = 1.0 / simd::max(leaving, V(1.0));
    shares = {scale * shares[0], simd::max(1.0 - leaving, V(0.0)), scale * shares[2]};

    const V curvature = simd::load<V>(&curvatures[cell.column]);
    const std::array<V, piece_count + 1> ends{
        V(-0.5), locate_share(shares[0], curvature, exponent),
        simd::select(shares[2] > V(0.0), locate_share(1.0 - shares[2], curvature, exponent), V(0.5)), V(0.5)};
    cell.store(outflows[stay_ends], ends[1]);
    cell.store(outflows[stay_ends + 1], ends[2]);
    for (int index = 0; index < piece_count; ++index) {
      cell.store(values[piece::share + index], shares[index]);
      cell.store(values[piece::volume + index], fraction * whole * shares[index]);
      for (int other = 0; other < dimensions; ++other) {
        cell.store(
            values[piece::centroid + index * dimensions + other],
            other == axis ? locate_centroid(ends[index], ends[index + 1], curvature, exponent) : V(0.0));
      }
    }
  });
}

void DonorPieces::divide_cut_cells(const MaterialTile& tile, int axis) {
  const int dimensions = tile.grid.dimensions;
  const double* fraction = tile.view[tile.layout.fraction];
  const amr::Box donors = clip_to_grid(tile.grid, grow_along(tile.interior, axis, 1));
  const amr::Box cells = grow_along(tile.interior, axis, 3);
  const std::vector<Neighbour> neighbours = list_neighbours(tile.view, dimensions);
  amr::for_each_row(cells, [&](amr::Index cell) {
    for (std::ptrdiff_t at = tile.view.offset(cell); cell[0] < cells.upper[0]; ++cell[0], ++at) {
      if (fraction[at] <= (donors.contains(cell) ? 0 : min_sloped_fraction) || fraction[at] >= 1) continue;
      const auto [plane, weight, density] = choose_shape(tile, cell, neighbours);
      if (donors.contains(cell)) {
        divide_cut_cell(tile, axis, cell, plane, weight, density);
      } else {
        values_.get_columns()[piece::cell_centroid][at] =
            integrate_piece(dimensions, plane, weight).centroid[axis];
      }
    }
  });
}

void DonorPieces::divide_cut_cell(const MaterialTile& tile, int axis, const amr::Index& cell,
                                  const Plane& plane, const RadialWeight& weight, double density) {
  const int dimensions = tile.grid.dimensions;
  const std::ptrdiff_t at = tile.view.offset(cell);
  const amr::Columns values = values_.get_columns();
  const amr::Columns outflows = outflows_.get_columns();
  const std::array<double, piece_count + 1> ends{-0.5, outflows[stay_ends][at], outflows[stay_ends + 1][at],
                                                 0.5};
  std::array<Piece, piece_count> pieces{};
  for (int index = 0; index < piece_count; ++index) {
    if (ends[index + 1] > ends[index]) {
      pieces[index] =
          integrate_piece(dimensions, plane, weight, Slab::along(axis, ends[index], ends[index + 1]));
    }
  }
  for (Piece& piece : pieces) piece.volume *= density;
  // A negligible piece joins the largest, so that no mass is lost and no cell holds a rounding error.
  Piece& largest = *std::ranges::max_element(pieces, {}, &Piece::volume);
  Piece& kept = largest.volume > 0 ? largest : pieces[1];
  kept.volume = std::max(kept.volume, negligible_fraction);
  double total = 0;
  double moment = 0;
  for (Piece& piece : pieces) {
    if (piece.volume < negligible_fraction) piece.volume = 0;
    total += piece.volume;
    moment += piece.volume * piece.centroid[axis];
  }
  values[piece::cell_centroid][at] = moment / total;
  const double scale =
      tile.view[tile.layout.fraction][at] * tile.view[tile.layout.distorted_volume][at] / total;
  for (int index = 0; index < piece_count; ++index) {
    values[piece::volume + index][at] = scale * pieces[index].volume;
    for (int other = 0; other < dimensions; ++other)
      values[piece::centroid + index * dimensions + other][at] = pieces[index].centroid[other];
  }
}

/// Matter enters over the part of an open face that the material covers.
void DonorPieces::add_entering_pieces(const MaterialTile& tile, int axis) {
  const amr::Columns values = values_.get_columns();
  const double* fraction = tile.view[tile.layout.fraction];
  for (int side = 0; side < 2; ++side) {
    const Face face{axis, side};
    const std::ptrdiff_t outward = (side == 0 ? -1 : 1) * tile.view.step(axis);
    amr::for_each_cell(get_face_layer(tile.grid, face, tile.interior), [&](const amr::Index& cell) {
      const std::ptrdiff_t at = tile.view.offset(cell);
      for (int index = 0; index < piece_count; ++index) values[piece::volume + index][at + outward] = 0;
      if (fraction[at] <= 0) return;
      const double inflow = -outflows_.get_columns()[side][at];
      const double least = negligible_fraction * tile.view[tile.layout.distorted_volume][at];
      if (inflow <= least || !find_face_rule(tile, face, cell).lets_matter_in()) return;
      const Plane plane = reconstruct_plane(tile, cell).plane;
      values[piece::volume + (side == 0 ? 2 : 0)][at + outward] =
          inflow * integrate_coverage(tile, face, cell, plane)[0];
    });
  }
}

}  // namespace ghostwave::coupling::cut_cell
