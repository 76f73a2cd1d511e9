#include "coupling/shapes/shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <bit>
#include <catch2/catch.hpp>
#include <fstream>
#include <random>

#include "coupling/shapes/closed_surface.hpp"
#include "coupling/shapes/faceted_shape.hpp"
#include "coupling/shapes/stl.hpp"

namespace ghostwave::coupling::shapes {
namespace {

using Catch::Contains;

/// From -1 to 1 along each axis.
amr::Geometry unit_domain(int dimensions) {
  amr::Geometry domain{.dimensions = dimensions};
  for (int axis = 0; axis < dimensions; ++axis) {
    domain.lower[axis] = -1;
    domain.spacing[axis] = 0.125;
    domain.cells[axis] = 16;
  }
  return domain;
}

Shape shape_of(const amr::Geometry& domain, const std::vector<std::string>& keys) {
  const config::Schema schema{
      .selector = "shape", .default_variant = "everywhere", .variants = shape_schemas()};
  return read_shape(config::read_text("<ParameterList/>", schema, keys), domain);
}

Shape shape_of_stl(const amr::Geometry& domain, const std::string& bytes, const std::string& scale = "1") {
  struct Scratch {
    std::filesystem::path file =
        std::filesystem::temp_directory_path() / fmt::format("ghostwave_{}.stl", getpid());
    ~Scratch() { std::filesystem::remove(file); }
  } const scratch;
  std::ofstream(scratch.file, std::ios::binary) << bytes;
  return shape_of(domain, {"shape=stl", "file=" + scratch.file.string(), "scale=" + scale});
}

/// The largest gap between two distances, at random points and on a lattice that meets edges and corners.
double largest_gap(const Shape& a, const Shape& b, int dimensions) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> anywhere(-1, 1);
  double gap = 0;
  for (int sample = 0; sample < 4000; ++sample) {
    Point point{};
    for (int axis = 0; axis < dimensions; ++axis) {
      point[axis] = sample % 2 == 0 ? anywhere(random) : std::round(8 * anywhere(random)) / 8;
    }
    const double here = std::abs(a.distance(point) - b.distance(point));
    gap = std::isnan(here) ? HUGE_VAL : std::max(gap, here);
  }
  return gap;
}

/// A box with `n` by `n` squares on each face, half of the triangles facing inward.
std::vector<Facet> box_surface(const Point& lower, const Point& upper, int n = 1) {
  std::vector<Facet> triangles;
  for (int face = 0; face < 6; ++face) {
    const auto corner = [&](int i, int j) {
      const std::array steps{face / 3 * n, i, j};
      Point point{};
      for (int axis = 0; axis < 3; ++axis) {
        point[axis] = std::lerp(lower[axis], upper[axis], 1.0 * steps[(axis + face) % 3] / n);
      }
      return point;
    };
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        triangles.push_back({corner(i, j), corner(i + 1, j), corner(i + 1, j + 1)});
        triangles.push_back({corner(i, j), corner(i, j + 1), corner(i + 1, j + 1)});
      }
    }
  }
  return triangles;
}

std::string ascii_stl(const std::vector<Facet>& triangles) {
  std::string text = "solid Part 1\n";
  for (const Facet& triangle : triangles) {
    text += " facet normal 0 0 0\n  outer loop\n";
    for (const Point& corner : triangle) text += fmt::format("   vertex {:.9E}\n", fmt::join(corner, " "));
    text += "  endloop\n endfacet\n";
  }
  return text + "endsolid Part 1\n";
}

std::string binary_stl(const std::vector<Facet>& triangles) {
  std::string bytes = fmt::format("{:80}", "solid, though binary");
  const auto append = [&](auto word) { bytes.append(std::bit_cast<std::array<char, 4>>(word).data(), 4); };
  append(static_cast<std::uint32_t>(triangles.size()));
  for (const Facet& triangle : triangles) {
    bytes.append(12, '\0');
    for (const Point& corner : triangle) {
      for (const double coordinate : corner) append(static_cast<float>(coordinate));
    }
    bytes.append(2, '\0');
  }
  return bytes;
}

}  // namespace

TEST_CASE("Simple shapes give true distances") {
  const auto plane = unit_domain(2);
  const auto space = unit_domain(3);
  CHECK(shape_of(plane, {}).distance({}) == -HUGE_VAL);
  const Shape box = shape_of(plane, {"shape=box", "lower={-0.5, 0}", "upper={0.5, 0.2}"});
  CHECK(box.distance({0.8, 0.6}) == Approx(0.5));
  CHECK(box.distance({0, 0.05}) == Approx(-0.05));
  CHECK(box.thickness == Approx(0.2));
  CHECK(shape_of(space, {"shape=sphere", "center={0, 0, 0.1}", "radius=0.2"}).distance({0.3, 0, 0.5}) ==
        Approx(0.3));
  CHECK(shape_of(plane, {"shape=half_space", "point={0.1, 0}", "normal={3, 4}"}).distance({0.1, -1}) ==
        Approx(-0.8));
  CHECK(shape_of(unit_domain(1), {"shape=half_space", "point=0.1", "normal=-2"}).distance({0.5}) ==
        Approx(-0.4));
  const Shape rod = shape_of(space, {"shape=cylinder", "from={0, 0, 0}", "to={0.3, 0.4, 0}", "radius=0.1"});
  CHECK(rod.distance({0.15, 0.2, 0.05}) == Approx(-0.05));
  CHECK(rod.distance({0.54, 0.72, 0.4}) == Approx(0.5));
  CHECK(
      largest_gap(shape_of(plane, {"shape=cylinder", "from={0, 0}", "to={0.3, 0.4}", "radius=0.5"}),
                  shape_of(plane, {"shape=polygon", "vertices={0.4, -0.3, 0.7, 0.1, -0.1, 0.7, -0.4, 0.3}"}),
                  2) < 1e-14);
}

TEST_CASE("A shape that reaches the domain's edge continues past it") {
  const auto plane = unit_domain(2);
  const Shape slab{.distance = [](const Point& point) { return point[0] - 0.25; }};
  const std::string block = binary_stl(box_surface({-1, -1, -1}, {0.25, 1, 1}));
  for (const Shape& shape :
       {shape_of(plane, {"shape=box", "lower={-1, -1}", "upper={0.25, 3}"}),
        shape_of(plane, {"shape=cylinder", "from={-1, 0}", "to={0.25, 0}", "radius=1"}),
        shape_of(plane, {"shape=polygon", "vertices={-1, -1, 0.25, -1, 0.25, 1, -1, 1}"}),
        shape_of_stl(plane, block)}) {
    CHECK(largest_gap(shape, slab, 2) < 1e-5);
    CHECK(shape.distance({-1.5, 1.5}) < -1);
    CHECK(shape.thickness == HUGE_VAL);
  }
  CHECK(largest_gap(shape_of_stl(unit_domain(3), block), slab, 3) < 1e-5);
  const Shape rod =
      shape_of(unit_domain(3), {"shape=cylinder", "from={-1, -0.5, 0}", "to={0, 0, 0}", "radius=0.2"});
  CHECK(rod.distance({-3, -1.5, 0}) == Approx(-0.2));
  CHECK(shape_of(plane, {"shape=polygon", "vertices={-1, -2, 9, -2, 1, 9, -1, 1}"}).distance({}) ==
        -HUGE_VAL);
}

TEST_CASE("Distances reach across a periodic edge") {
  auto plane = unit_domain(2);
  plane.boundaries[0] = {amr::Boundary::periodic, amr::Boundary::periodic};
  const Shape slab = shape_of(plane, {"shape=box", "lower={-1, -1}", "upper={0, 1}"});
  CHECK(slab.distance({-0.9, 0}) == Approx(-0.1));
  CHECK(slab.distance({0.9, 0}) == Approx(0.1));
  CHECK(slab.distance({1.1, 0}) == Approx(-0.1));
  CHECK(shape_of(plane, {"shape=box", "lower={-1, -1}", "upper={1, 0}"}).distance({0.99, -0.5}) ==
        Approx(-0.5));
  CHECK(shape_of(plane, {"shape=sphere", "center={0.7, 0}", "radius=0.2"}).distance({-0.9, 0}) ==
        Approx(0.2));
}

TEST_CASE("A slanting strip runs on through periodic edges") {
  auto plane = unit_domain(2);
  plane.boundaries[0] = plane.boundaries[1] = {amr::Boundary::periodic, amr::Boundary::periodic};
  const Shape strips{.distance = [](const Point& point) {
    return (std::abs(std::remainder(point[1] - 0.5 * point[0], 1)) - 0.2) / std::hypot(1, 0.5);
  }};
  const Shape drawn = shape_of(plane, {"shape=formula", "inside=abs(y - x/2 - rint(y - x/2)) < 0.2"});
  CHECK(largest_gap(drawn, strips, 2) < 1e-5);
}

TEST_CASE("A body that overhangs a periodic edge comes in at the other side") {
  auto plane = unit_domain(2);
  plane.boundaries[0] = plane.boundaries[1] = {amr::Boundary::periodic, amr::Boundary::periodic};
  const auto in_corner = [&](const Shape& centred) {
    return Shape{.distance = [=](const Point& point) {
      return centred.distance({std::remainder(point[0] - 0.875, 2), std::remainder(point[1] + 0.75, 2), 0});
    }};
  };
  const Shape disc = in_corner({.distance = [](const Point& point) { return length(point) - 0.5; }});
  CHECK(largest_gap(shape_of(plane, {"shape=sphere", "center={0.875, -0.75}", "radius=0.5"}), disc, 2) <
        1e-14);
  CHECK(largest_gap(shape_of(plane, {"shape=formula", "inside=(x - 0.875)^2 + (y + 0.75)^2 < 0.25"}), disc,
                    2) < 2e-3);
  const Shape square =
      in_corner(shape_of(unit_domain(2), {"shape=box", "lower={-0.5, -0.5}", "upper={0.5, 0.5}"}));
  for (const Shape& shape :
       {shape_of(plane, {"shape=box", "lower={0.375, -1.25}", "upper={1.375, -0.25}"}),
        shape_of(plane, {"shape=cylinder", "from={0.375, -0.75}", "to={1.375, -0.75}", "radius=0.5"}),
        shape_of(plane, {"shape=polygon", "vertices={.375,-1.25, 1.375,-1.25, 1.375,-.25, .375,-.25}"}),
        shape_of_stl(plane, binary_stl(box_surface({0.375, -1.25, -1}, {1.375, -0.25, 1})))}) {
    CHECK(largest_gap(shape, square, 2) < 1e-14);
  }
  // What is longer than the period is cut off, or it would fill the domain.
  const Shape half = shape_of(plane, {"shape=box", "lower={-1, -1}", "upper={0, 1}"});
  CHECK(largest_gap(shape_of(plane, {"shape=box", "lower={-9, -9}", "upper={0, 9}"}), half, 2) == 0);
  CHECK(largest_gap(shape_of(plane, {"shape=formula", "inside=x < 0"}), half, 2) < 1e-5);
}

TEST_CASE("A formula gives the distance from where its condition turns") {
  for (const auto& [dimensions, centre] : {std::pair{1, "0.1"}, {2, "0.1, 0"}, {3, "0.1, 0, 0"}}) {
    CAPTURE(dimensions);
    const auto domain = unit_domain(dimensions);
    const Shape ball = shape_of(domain, {"shape=formula", "inside=(x - 0.1)^2 + y^2 + z^2 < 0.36"});
    const Shape exact = shape_of(domain, {"shape=sphere", fmt::format("center={}", centre), "radius=0.6"});
    CHECK(largest_gap(ball, exact, dimensions) < 0.02 * domain.spacing[0]);
    CHECK(ball.thickness == Approx(1.2).epsilon(0.01));

    const Shape slab = shape_of(domain, {"shape=formula", "inside=-1 < x < 0.3"});
    CHECK(largest_gap(slab, {.distance = [](const Point& point) { return point[0] - 0.3; }}, dimensions) <
          1e-5);
    CHECK(shape_of(domain, {"shape=formula", "inside=x < 5"}).distance({}) == -HUGE_VAL);
    CHECK_THROWS_WITH(shape_of(domain, {"shape=formula", "inside=x > 5"}), Contains("nowhere"));
    CHECK_THROWS_WITH(shape_of(domain, {"shape=formula", "inside=x^2 - 0.5"}),
                      Contains("must be a condition"));
  }
}

TEST_CASE("STL shells that cut through each other are united, and one inside another is a cavity") {
  struct Part {
    Point lower;
    Point upper;
    bool solid;
  };
  const Part block{{-0.75, -0.5, -0.5}, {0.25, 0.5, 0.5}, true};
  const Part hold{{-0.625, -0.375, -0.375}, {0.125, 0.375, 0.375}, false};
  const Part peg{{0, -0.125, -0.125}, {0.75, 0.125, 0.125}, true};
  const Part loose{{-0.5, -0.25, -0.25}, {-0.25, 0.25, 0.25}, true};
  const Part crossing{{-0.375, -0.875, -0.125}, {-0.125, 0.875, 0.125}, true};  // No corner is in the block.
  const Part flush{{-0.75, -0.5, -0.5}, {0.75, -0.25, 0.5}, true};              // It shares an edge.
  const Part bore{{-0.5, -0.125, -0.125}, {-0.125, 0.125, 0.125}, false};
  const Part chamber{{-0.25, -0.25, -0.25}, {0, 0.25, 0.25}, false};
  for (const std::vector<Part>& parts : std::vector<std::vector<Part>>{{block, peg},
                                                                       {block, crossing},
                                                                       {block, flush},
                                                                       {block, block},
                                                                       {block, bore, chamber},
                                                                       {block, hold, loose, peg}}) {
    std::string text;
    for (const Part& part : parts) text += ascii_stl(box_surface(part.lower, part.upper));
    for (const int dimensions : {2, 3}) {
      const auto domain = unit_domain(dimensions);
      const Shape shape = shape_of_stl(domain, text);
      int wrong = 0;
      amr::for_each_cell(domain.domain(), [&](const amr::Index& cell) {
        const Point point = domain.centre(cell);
        bool solid = false;
        for (const Part& part : parts) {
          if (Bounds{part.lower, part.upper}.nearest(point) == point) solid = part.solid;
        }
        // Every face lies between cells.
        wrong += (solid ? -1 : 1) * shape.distance(point) > 0.06 ? 0 : 1;
      });
      CAPTURE(parts.size(), parts[1].lower, dimensions);
      CHECK(wrong == 0);
    }
  }
}

TEST_CASE("Flat STL triangles are a body in 2D") {
  const auto plane = unit_domain(2);
  const Facet lower{{{0, 0, 3}, {0.5, 0, 3}, {0.5, 0.5, 3}}};
  const Facet upper{{{0, 0, 3}, {0.5, 0.5, 3}, {0, 0.5, 3}}};
  const Facet back{upper[2], upper[1], upper[0]};
  const Shape square = shape_of(plane, {"shape=box", "lower={0, 0}", "upper={0.5, 0.5}"});
  CHECK(largest_gap(shape_of_stl(plane, ascii_stl({lower, upper, back})), square, 2) < 1e-14);
  const Facet across{{{0.25, 0.1, 3}, {0.9, 0.25, 3}, {0.25, 0.4, 3}}};
  const Shape both = shape_of_stl(plane, binary_stl({lower, upper, across}));
  CHECK(both.distance({0.3, 0.25}) == Approx(-0.2));
  CHECK(both.distance({0.7, 0.25}) < 0);
  CHECK_THROWS_WITH(shape_of_stl(unit_domain(3), ascii_stl({lower, upper})), Contains("only in a 2D case"));
}

TEST_CASE("A concave polygon is the same in either direction") {
  const auto plane = unit_domain(2);
  const Shape ell =
      shape_of(plane, {"shape=polygon", "vertices={0,0, .5,0, .5,.125, .125,.125, .125,.5, 0,.5}"});
  const Shape back =
      shape_of(plane, {"shape=polygon", "vertices={0,.5, .125,.5, .125,.125, .5,.125, .5,0, 0,0, 0,.5}"});
  CHECK(largest_gap(ell, back, 2) < 1e-15);
  CHECK(ell.distance({0.095, 0.085}) == Approx(-0.05));
  CHECK(ell.distance({0.3, 0.25}) == Approx(0.125));
  CHECK(ell.thickness == Approx(0.125));
}

TEST_CASE("An STL tank is its outer box less its inner one, in ASCII and binary, in 3D and cut") {
  const auto outer = box_surface({-500, -500, -500}, {500, 500, 750}, 4);
  const auto inner = box_surface({-375, -375, -375}, {375, 375, 625}, 3);
  auto both = outer;
  both.insert(both.end(), inner.begin(), inner.end());
  const Shape hull = shape_of(unit_domain(3), {"shape=box", "lower={-.5, -.5, -.5}", "upper={.5, .5, .75}"});
  const Shape hold =
      shape_of(unit_domain(3), {"shape=box", "lower={-.375, -.375, -.375}", "upper={.375, .375, .625}"});
  const Shape wall{
      .distance = [&](const Point& point) { return std::max(hull.distance(point), -hold.distance(point)); }};
  for (const int dimensions : {2, 3}) {
    for (const std::string& bytes : {ascii_stl(outer) + ascii_stl(inner), binary_stl(both)}) {
      const Shape tank = shape_of_stl(unit_domain(dimensions), bytes, "1 mm");
      CHECK(largest_gap(tank, wall, dimensions) < 1e-12);
      CHECK(tank.thickness == Approx(0.125));
    }
  }
}

TEST_CASE("An ASCII STL file may be in UTF-16") {
  const std::string text = ascii_stl(box_surface({0, 0, 0}, {0.5, 0.5, 0.5}));
  std::string wide = "\xFF\xFE";
  for (const char letter : text) wide += {letter, '\0'};
  CHECK(parse_stl(wide) == parse_stl(text));
}

TEST_CASE("A sphere of 100,000 triangles is the built-in sphere") {
  auto triangles = box_surface({-1, -1, -1}, {1, 1, 1}, 92);
  for (Facet& triangle : triangles) {
    for (Point& corner : triangle) corner = 0.6 * direction(corner);
  }
  const Shape sphere = shape_of_stl(unit_domain(3), binary_stl(triangles));
  CHECK(largest_gap(sphere, shape_of(unit_domain(3), {"shape=sphere", "center={0, 0, 0}", "radius=0.6"}), 3) <
        1e-4);
  CHECK(sphere.thickness == Approx(1.2).epsilon(1e-3));
}

TEST_CASE("Corners that only rounding parts are welded") {
  auto triangles = box_surface({0, 0, 0}, {0.5, 0.5, 0.5});
  triangles[0][0][1] = 1e-16;
  CHECK(shape_of_stl(unit_domain(3), ascii_stl(triangles)).distance({0.25, 0.25, 0.1}) == Approx(-0.1));
}

TEST_CASE("A bad shape is refused with the cause") {
  const auto plane = unit_domain(2);
  CHECK_THROWS_WITH(shape_of(plane, {"shape=box", "lower={0, 0}", "upper={1, 0}"}),
                    Contains("above 'lower'"));
  CHECK_THROWS_WITH(shape_of(plane, {"shape=half_space", "point={0, 0}", "normal={0, 0}"}), Contains("zero"));
  CHECK_THROWS_WITH(shape_of(plane, {"shape=cylinder", "from={0, 0}", "to={0, 0}", "radius=1"}),
                    Contains("differ"));
  CHECK_THROWS_WITH(shape_of(plane, {"shape=polygon", "vertices={0, 0, 1, 1, 2}"}),
                    Contains("three or more"));
  CHECK_THROWS_WITH(shape_of(plane, {"shape=polygon", "vertices={0, 0, 1, 1, 2, 2}"}), Contains("no area"));
  CHECK_THROWS_WITH(shape_of(plane, {"shape=stl", "file=absent.stl"}), Contains("No such file"));

  auto triangles = box_surface({0, 0, 0.25}, {0.5, 0.5, 0.5});
  CHECK_THROWS_WITH(shape_of_stl(plane, ascii_stl(triangles)), Contains("z = 0"));
  CHECK_THROWS_WITH(shape_of_stl(plane, ascii_stl(triangles).substr(0, 90)), Contains("line 4: expected"));
  CHECK_THROWS_WITH(shape_of_stl(plane, binary_stl(triangles).substr(0, 300)),
                    Contains("promises 12 triangles"));
  CHECK_THROWS_WITH(shape_of_stl(plane, ""), Contains("no triangles"));
  triangles.pop_back();
  CHECK_THROWS_WITH(shape_of_stl(plane, binary_stl(triangles)), Contains("not closed: 3 edges"));
  triangles[1][1][1] = std::nan("");
  CHECK_THROWS_WITH(shape_of_stl(plane, binary_stl(triangles)), Contains("triangle 2"));
}

TEST_CASE("A mutated STL file is either refused or gives the same body") {
  const auto triangles = box_surface({0, 0, 0}, {0.5, 0.5, 0.5});
  const std::array originals{ascii_stl(triangles), binary_stl(triangles)};
  std::mt19937 random(4);
  int accepted = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    std::string bytes = originals.at(trial % 2);
    const std::size_t at = random() % bytes.size();
    const std::size_t removed = trial % 3 == 0 ? random() % 100 : 1;
    bytes.replace(at, removed, 1, static_cast<char>(random()));
    try {
      const Shape cube = faceted_shape(closed_shells(parse_stl(bytes)).at(0), unit_domain(3));
      REQUIRE(cube.distance({0.25, 0.2, 0.3}) == Approx(-0.2));
      ++accepted;
    } catch (const std::invalid_argument& error) {
      REQUIRE_FALSE(std::string(error.what()).empty());
    }
  }
  CHECK(accepted > 200);
}

}  // namespace ghostwave::coupling::shapes
