#include "coupling/shapes/faceted_shape.hpp"

#include <memory>

namespace ghostwave::coupling::shapes {
namespace {

/// Tells inside from outside by counting crossings along a ray.
class Enclosure {
 public:
  explicit Enclosure(const std::vector<Facet>& facets)
      : flat_(is_edge(facets.front())), tree_(sheared(facets)) {}

  [[nodiscard]] bool flat() const { return flat_; }
  [[nodiscard]] bool holds(const Point& point) const { return tree_.odd_crossings(sheared(point)); }

 private:
  /// Slants the ray, so that it lies in no plane that a designer would draw. The fused products round alike
  /// wherever they are inlined, so shared corners stay shared.
  [[nodiscard]] Point sheared(const Point& point) const {
    if (flat_) return point;
    return {point[0], std::fma(0.0137035999, point[0], point[1]), std::fma(0.0271828183, point[0], point[2])};
  }
  [[nodiscard]] std::vector<Facet> sheared(std::vector<Facet> facets) const {
    for (Facet& facet : facets) {
      for (Point& corner : facet) corner = sheared(corner);
    }
    return facets;
  }

  bool flat_;
  FacetTree tree_;
};

bool lies_beyond(const Facet& facet, const Bounds& inside) {
  const int axes = is_edge(facet) ? 2 : 3;
  for (int axis = 0; axis < axes; ++axis) {
    const auto [lowest, highest] = std::minmax({facet[0][axis], facet[1][axis], facet[2][axis]});
    if (highest < inside.lower[axis] || lowest > inside.upper[axis]) return true;
  }
  return false;
}

/// The length of the body's chord along a facet's normal, found by stepping as far as is known to be inside.
double chord(const Shape& shape, const Facet& facet, double size) {
  const Point start =
      is_edge(facet) ? 0.5 * (facet[0] + facet[1]) : (1.0 / 3) * (facet[0] + facet[1] + facet[2]);
  const double first_step = 1e-6 * size;
  Point inward = direction(area_vector(facet));
  if (shape.distance(start + first_step * inward) > 0) inward = -1.0 * inward;
  double travelled = first_step;
  while (travelled > 0 && travelled < 2 * size) {
    const double depth = -shape.distance(start + travelled * inward);
    if (depth < 0) return travelled + depth;
    travelled += std::max(depth, 0.01 * travelled);
  }
  return HUGE_VAL;
}

}  // namespace

double typical_thinness(const Shape& shape, const std::vector<Facet>& surface) {
  constexpr int samples = 100;
  double area = 0;
  for (const Facet& facet : surface) area += length(area_vector(facet));
  const double size = bounds_of(surface).diagonal();
  std::vector<double> chords;
  double passed = 0;
  for (const Facet& facet : surface) {
    passed += length(area_vector(facet));
    const double due = std::round(samples * passed / area);
    if (due > static_cast<double>(chords.size()))
      chords.resize(static_cast<int>(due), chord(shape, facet, size));
  }
  std::ranges::sort(chords);
  return chords.empty() ? 0 : chords[chords.size() / 10];
}

Shape everywhere() {
  return {.distance = [](const Point&) { return -HUGE_VAL; }, .thickness = HUGE_VAL};
}

Shape enclosed_by(const std::vector<Facet>& triangles) {
  const auto enclosure = std::make_shared<const Enclosure>(triangles);
  const auto tree = std::make_shared<const FacetTree>(triangles);
  return {.distance = [=](const Point& point) {
    return enclosure->holds(point) ? -tree->distance(point) : tree->distance(point);
  }};
}

Bounds interior(const amr::Geometry& domain) {
  Bounds inside = all_space;
  for (int axis = 0; axis < domain.dimensions; ++axis) {
    // STL files hold about seven digits.
    const double rounding = 1e-6 * std::max(std::abs(domain.lower[axis]), std::abs(domain.upper(axis)));
    const double sliver = std::min(rounding, 1e-3 * domain.spacing[axis]);
    inside.lower[axis] = domain.lower[axis] + sliver;
    inside.upper[axis] = domain.upper(axis) - sliver;
  }
  return inside;
}

std::vector<Facet> outline(const std::vector<Point>& corners) {
  std::vector<Facet> edges;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point& next = corners[(i + 1) % corners.size()];
    if (next != corners[i]) edges.push_back({corners[i], next, next});
  }
  return edges;
}

Shape faceted_shape(const std::vector<Facet>& facets, const amr::Geometry& domain) {
  const Bounds inside = interior(domain);
  const auto enclosure = std::make_shared<const Enclosure>(facets);
  const auto projected = [flat = enclosure->flat()](Point point) {
    if (flat) point[2] = 0;
    return point;
  };

  std::vector<Facet> surface = facets;
  std::erase_if(surface, [&](const Facet& facet) { return lies_beyond(facet, inside); });
  if (surface.empty()) {
    if (enclosure->holds(projected(inside.nearest({})))) return everywhere();
    surface = facets;
  }
  const bool continues = surface.size() < facets.size();
  const auto tree = std::make_shared<const FacetTree>(surface);

  Shape shape{.distance = [=](const Point& anywhere) {
    Point point = projected(continues ? inside.nearest(anywhere) : anywhere);
    const bool holds = enclosure->holds(point);
    // Past a periodic edge lies the far side, from which these facets are as far as they seem.
    for (int axis = 0; axis < domain.dimensions; ++axis) {
      if (domain.periodic(axis)) point[axis] = anywhere[axis];
    }
    return holds ? -tree->distance(point) : tree->distance(point);
  }};
  shape.thickness = typical_thinness(shape, surface);
  return shape;
}

}  // namespace ghostwave::coupling::shapes
