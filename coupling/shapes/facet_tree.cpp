#include "coupling/shapes/facet_tree.hpp"

#include <span>

namespace ghostwave::coupling::shapes {
namespace {

double squared_distance_to_edge(const Point& point, const Point& a, const Point& b) {
  const Point edge = b - a;
  const double squared_length = dot(edge, edge);
  const double along = squared_length > 0 ? std::clamp(dot(point - a, edge) / squared_length, 0.0, 1.0) : 0.0;
  const Point gap = point - a - along * edge;
  return dot(gap, gap);
}

double squared_distance_to_facet(const Point& point, const Facet& facet) {
  const auto& [a, b, c] = facet;
  if (is_edge(facet)) return squared_distance_to_edge(point, a, b);
  const Point normal = cross(b - a, c - a);
  const auto within = [&](const Point& from, const Point& to) {
    return dot(cross(to - from, point - from), normal) > 0;
  };
  if (within(a, b) && within(b, c) && within(c, a)) {
    const double height = dot(point - a, normal);
    return height * height / dot(normal, normal);
  }
  return std::min({squared_distance_to_edge(point, a, b), squared_distance_to_edge(point, b, c),
                   squared_distance_to_edge(point, c, a)});
}

/// In the plane of axes u and v, whether the ray from a point along u crosses an edge. The ends are put in
/// order and no product is summed, so that both facets on an edge get the same answer in any rounding.
bool passes_edge(const Point& point, Point a, Point b, int u, int v) {
  if (a[v] > b[v]) std::swap(a, b);
  if (point[v] < a[v] || point[v] >= b[v]) return false;
  if (point[u] < std::min(a[u], b[u])) return true;
  if (point[u] >= std::max(a[u], b[u])) return false;
  return (point[u] - a[u]) * (b[v] - a[v]) < (b[u] - a[u]) * (point[v] - a[v]);
}

bool ray_crosses(const Point& point, const Facet& facet) {
  const auto& [a, b, c] = facet;
  if (is_edge(facet)) return passes_edge(point, a, b, 0, 1);
  const bool in_shadow =
      (passes_edge(point, a, b, 1, 2) != passes_edge(point, b, c, 1, 2)) != passes_edge(point, c, a, 1, 2);
  if (!in_shadow || point[0] > std::max({a[0], b[0], c[0]})) return false;
  const Point normal = cross(b - a, c - a);
  return point[0] < std::min({a[0], b[0], c[0]}) || dot(a - point, normal) * normal[0] > 0;
}

}  // namespace

Point area_vector(const Facet& facet) {
  const auto& [a, b, c] = facet;
  return is_edge(facet) ? cross(b - a, {0, 0, 1}) : 0.5 * cross(b - a, c - a);
}

Bounds bounds_of(const std::vector<Facet>& facets) {
  Bounds box;
  for (const Facet& facet : facets) {
    for (const Point& corner : facet) box.include(corner);
  }
  return box;
}

FacetTree::FacetTree(std::vector<Facet> facets) : facets_(std::move(facets)) {
  build(0, static_cast<int>(facets_.size()));
}

FacetTree::Node FacetTree::enclose(int first, int end) const {
  const std::span<const Facet> held(facets_.begin() + first, facets_.begin() + end);
  Node node{.first = first, .end = end};
  for (const Facet& facet : held) {
    const Point area = area_vector(facet);
    node.normal = dot(area, node.normal) < 0 ? node.normal - area : node.normal + area;
    for (const Point& corner : facet) node.box.include(corner);
  }
  node.normal = direction(node.normal);
  node.centre = 0.5 * (node.box.lower + node.box.upper);
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  double squared_radius = 0;
  for (const Facet& facet : held) {
    for (const Point& corner : facet) {
      const double height = dot(corner - node.centre, node.normal);
      const Point across = corner - node.centre - height * node.normal;
      lowest = std::min(lowest, height);
      highest = std::max(highest, height);
      squared_radius = std::max(squared_radius, dot(across, across));
    }
  }
  node.centre = node.centre + 0.5 * (lowest + highest) * node.normal;
  node.half_thickness = 0.5 * (highest - lowest);
  node.radius = std::sqrt(squared_radius);
  return node;
}

void FacetTree::build(int first, int end) {
  constexpr int leaf_size = 4;
  const std::size_t index = nodes_.size();
  nodes_.push_back(enclose(first, end));
  if (end - first <= leaf_size) return;

  const auto corner_sum = [](const Facet& facet) { return facet[0] + facet[1] + facet[2]; };
  Bounds spread;
  for (int i = first; i < end; ++i) spread.include(corner_sum(facets_[i]));
  const Point size = spread.upper - spread.lower;
  const auto axis = std::ranges::max_element(size) - size.begin();
  const int middle = first + (end - first) / 2;
  std::nth_element(facets_.begin() + first, facets_.begin() + middle, facets_.begin() + end,
                   [&](const Facet& a, const Facet& b) { return corner_sum(a)[axis] < corner_sum(b)[axis]; });
  build(first, middle);
  nodes_[index].second_child = static_cast<int>(nodes_.size());
  build(middle, end);
}

double FacetTree::Node::least_squared_distance(const Point& point) const {
  const Point from_box = point - box.nearest(point);
  const double height = dot(point - centre, normal);
  const double above = std::max(std::abs(height) - half_thickness, 0.0);
  const double beside = std::max(length(point - centre - height * normal) - radius, 0.0);
  return std::max(dot(from_box, from_box), above * above + beside * beside);
}

double FacetTree::distance(const Point& point) const {
  double best_squared = HUGE_VAL;
  search(0, point, best_squared);
  return std::sqrt(best_squared);
}

void FacetTree::search(int index, const Point& point, double& best_squared) const {
  const Node& node = nodes_[index];
  if (node.second_child == 0) {
    for (int i = node.first; i < node.end; ++i) {
      best_squared = std::min(best_squared, squared_distance_to_facet(point, facets_[i]));
    }
    return;
  }
  std::pair nearer{nodes_[index + 1].least_squared_distance(point), index + 1};
  std::pair further{nodes_[node.second_child].least_squared_distance(point), node.second_child};
  if (further.first < nearer.first) std::swap(nearer, further);
  if (nearer.first < best_squared) search(nearer.second, point, best_squared);
  if (further.first < best_squared) search(further.second, point, best_squared);
}

bool FacetTree::odd_crossings(int index, const Point& point) const {
  const Node& node = nodes_[index];
  const Point nearest = node.box.nearest(point);
  if (nearest[0] < point[0] || nearest[1] != point[1] || nearest[2] != point[2]) return false;
  if (node.second_child != 0)
    return odd_crossings(index + 1, point) != odd_crossings(node.second_child, point);
  bool odd = false;
  for (int i = node.first; i < node.end; ++i) odd = odd != ray_crosses(point, facets_[i]);
  return odd;
}

}  // namespace ghostwave::coupling::shapes
