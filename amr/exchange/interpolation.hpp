// Internal. Conservative moves between a level and the next.
#pragma once

#include "amr/grid/geometry.hpp"
#include "amr/grid/view.hpp"
#include "amr/levels/field_spec.hpp"

namespace ghostwave::amr {

/// Limited linear interpolation. A coarse cell whose children would not all be physical is copied instead.
class Interpolator {
 public:
  Interpolator(const Geometry& fine, int ratio) : fine_(fine), ratio_(ratio) {}

  /// The coarse cells that `fill` reads.
  [[nodiscard]] Box stencil(const Box& fine_cells) const {
    return fine_cells.coarsened(ratio_, fine_.dimensions).grown(ratio_ > 1 ? 1 : 0, fine_.dimensions);
  }

  void fill(const FieldSpec& spec, const View& parents, const View& fine, const Box& fine_cells);

 private:
  View extrapolated(const FieldSpec& spec, const View& coarse);
  void measure_offsets(const Box& children);
  template <int ratio>
  void interpolate(const View& coarse, const View& children, int variable, bool sloped) const;

  Geometry fine_;
  int ratio_;
  Block children_;
  Block extrapolated_;
  std::vector<double> offsets_;  ///< Along x, of each child from its parent's centroid, in coarse cells.
  std::vector<double> physical_;
};

/// Volume-weighted means of fine cells over the box `coarse_cells`. Along `face_axis`, if one is given, both
/// views are one face thick and nothing is averaged.
void average_down(const Geometry& fine_grid, int ratio, const View& fine, const View& coarse,
                  const Box& coarse_cells, int face_axis = -1);

}  // namespace ghostwave::amr
