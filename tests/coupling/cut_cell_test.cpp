// The geometry of cut cells, against exact integrals and identities.
#include <catch2/catch.hpp>
#include <random>

#include "coupling/cut_cell/cell_geometry.hpp"
#include "coupling/cut_cell/element.hpp"
#include "coupling/plane_cut.hpp"
#include "coupling/problem/problem.hpp"

namespace ghostwave::coupling::cut_cell {
namespace {

/// A material on one small tile, with cells that are not square.
struct SampleTile {
  amr::Geometry grid;
  Material material{.traits = {.variables = {{"density"}}, .solid = true}};
  FieldLayout layout{material, grid};
  amr::Block storage{grid.domain().grown(interface_halo, grid.dimensions), layout.count};
  MaterialTile tile{0, material, layout, grid, storage.view(), grid.domain()};

  SampleTile(int dimensions, bool axisymmetric)
      : grid{.dimensions = dimensions,
             .axisymmetric = axisymmetric,
             .spacing = {0.5, 0.75, 0.25},
             .cells = {4, 4, dimensions == 3 ? 4 : 1}} {
    std::fill_n(tile.view.data, tile.view.plane() * layout.count, 1.0);
  }

  /// `get_fraction` takes the centre of a cell, in cells.
  void set_fractions(const std::function<double(const Vector3&)>& get_fraction) const {
    amr::for_each_cell(tile.view.box, [&](const amr::Index& cell) {
      tile.view(cell, layout.fraction) = get_fraction({1.0 * cell[0], 1.0 * cell[1], 1.0 * cell[2]});
    });
  }
};

Vector3 choose_vector(std::mt19937& generator, int dimensions) {
  Vector3 vector{};
  for (int axis = 0; axis < dimensions; ++axis) vector[axis] = std::normal_distribution()(generator);
  return vector;
}

template <int D, bool radial>
void check_linear_field(std::mt19937& generator) {
  const SampleTile sample(D, radial);
  const MaterialTile& tile = sample.tile;
  sample.set_fractions(
      [&](const Vector3&) { return std::pow(std::uniform_real_distribution()(generator), 4); });
  TilePlanes planes;
  ActiveRuns runs;
  planes.reconstruct(tile, 1);
  build_cell_geometry(tile, planes, runs);
  const Vector3 slope = choose_vector(generator, D);
  amr::for_each_cell(tile.get_nodes(0), [&](const amr::Index& node) {
    for (int axis = 0; axis < D; ++axis)
      tile.view(node, tile.layout.displacement + axis) = slope[axis] * node[0] * tile.grid.spacing[0];
  });
  const ElementGrid grid(tile);
  amr::for_each_cell(tile.interior, [&](const amr::Index& cell) {
    const std::ptrdiff_t offset = tile.view.offset(cell);
    const auto deformation = Element<D, radial, double>(grid, offset).compute_deformation(grid, offset);
    for (int row = 0; row < D; ++row)
      CHECK(deformation.gradient[row][0] - (row == 0 ? 1 : 0) == Approx(slope[row]).epsilon(0).margin(1e-12));
    CHECK(deformation.gradient[1][1] == Approx(1).epsilon(1e-12));
    CHECK(deformation.hoop_stretch - 1 == Approx(radial ? slope[0] : 0).epsilon(0).margin(1e-9));
  });
}

}  // namespace

TEST_CASE("A corner of the cell has the moments of a tetrahedron") {
  // With legs of length a from the origin: ∫x = a⁴/24, ∫xy = a⁵/120 and ∫xyz = a⁶/720.
  constexpr double leg = 0.4;
  const Moments moments = integrate_moments(3, {.normal = {1, 1, 1}, .offset = leg}, {}, {.lower = {}});
  CHECK(moments[0] == Approx(std::pow(leg, 3) / 6).epsilon(1e-13));
  CHECK(moments[4] == Approx(std::pow(leg, 4) / 24).epsilon(1e-13));
  CHECK(moments[5] == Approx(std::pow(leg, 5) / 120).epsilon(1e-13));
  CHECK(moments[7] == Approx(std::pow(leg, 6) / 720).epsilon(1e-13));
}

TEST_CASE("A plane encloses the fraction that positions it, with any radial weight") {
  std::mt19937 generator(1);
  for (int trial = 0; trial < 300; ++trial) {
    const int dimensions = 1 + trial % 3;
    const RadialWeight weight{.curvature = dimensions == 3 ? 0 : 2.0 / (1 + trial % 7),
                              .exponent = 3 - dimensions};
    const double fraction = std::uniform_real_distribution()(generator);
    const Plane plane =
        position_plane(dimensions, unit(choose_vector(generator, dimensions)), fraction, weight);
    CHECK(integrate_moments(dimensions, plane, weight)[0] == Approx(fraction).epsilon(0).margin(1e-12));
  }
}

TEST_CASE("A flat surface at any angle, and the corner of a box, are reconstructed exactly") {
  std::mt19937 generator(2);
  const SampleTile sample(2, false);
  for (int trial = 0; trial < 100; ++trial) {
    const Vector3 normal = unit(choose_vector(generator, 2));
    const double offset = std::uniform_real_distribution(-0.45, 0.45)(generator);
    sample.set_fractions(
        [&](const Vector3& centre) { return part_below(dot(normal, centre) - offset, normal); });
    const Plane plane = reconstruct_plane(sample.tile, {}).plane;
    CHECK(length(plane.normal - normal) < 1e-9);
    CHECK(plane.offset == Approx(offset).epsilon(0).margin(1e-9));
  }
  const SampleTile cube(3, false);
  constexpr Vector3 widths{0.3, 0.8, 0.55};
  cube.set_fractions([&](const Vector3& centre) {
    double fraction = 1;
    for (int axis = 0; axis < 3; ++axis) fraction *= std::clamp(widths[axis] - centre[axis], 0.0, 1.0);
    return fraction;
  });
  const Piece corner = integrate_piece(3, reconstruct_plane(cube.tile, {}).plane, {});
  CHECK(length(corner.centroid - 0.5 * (widths - Vector3{1, 1, 1})) < 1e-9);
}

TEST_CASE("A linear field has its exact gradient in any cut cell") {
  std::mt19937 generator(3);
  check_linear_field<2, false>(generator);
  check_linear_field<2, true>(generator);
  check_linear_field<3, false>(generator);
}

}  // namespace ghostwave::coupling::cut_cell
