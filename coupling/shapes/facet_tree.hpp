// Internal. A bounding-volume hierarchy over the facets of a surface.
#pragma once

#include <vector>

#include "coupling/shapes/bounds.hpp"

namespace ghostwave::coupling::shapes {

/// A triangle, or, with its last two corners the same, an edge in the plane z = 0.
using Facet = std::array<Point, 3>;

inline bool is_edge(const Facet& facet) { return facet[1] == facet[2]; }

/// Normal to the facet, on either side, and as long as the facet is large.
Point area_vector(const Facet& facet);

Bounds bounds_of(const std::vector<Facet>& facets);

class FacetTree {
 public:
  /// Precondition: there is at least one facet.
  explicit FacetTree(std::vector<Facet> facets);

  [[nodiscard]] double distance(const Point& point) const;

  /// Whether the ray from a point along x crosses an odd number of facets. A ray through a shared edge or
  /// corner counts for exactly one of the facets there.
  [[nodiscard]] bool odd_crossings(const Point& point) const { return odd_crossings(0, point); }

 private:
  /// Beside its box, a node is bounded by a thick disc. A disc hugs a smooth patch at any tilt, so a far
  /// point searches a few nodes on each level, where boxes alone would leave it hundreds.
  struct Node {
    Bounds box{};
    Point centre{};
    Point normal{};
    double half_thickness = 0;
    double radius = 0;
    int first = 0;
    int end = 0;
    int second_child = 0;  ///< Zero in a leaf. The first child is the next node.

    [[nodiscard]] double least_squared_distance(const Point& point) const;
  };

  [[nodiscard]] Node enclose(int first, int end) const;
  void build(int first, int end);
  void search(int index, const Point& point, double& best_squared) const;
  [[nodiscard]] bool odd_crossings(int index, const Point& point) const;

  std::vector<Facet> facets_;
  std::vector<Node> nodes_;
};

}  // namespace ghostwave::coupling::shapes
