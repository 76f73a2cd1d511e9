// Internal.
#pragma once

#include "coupling/scheme/subcycling_scheme.hpp"

namespace ghostwave::coupling {

/// `coupling.method = level_set`: every material is swept between ghost cells.
class LevelSetScheme final : public SubcyclingScheme {
 public:
  using SubcyclingScheme::SubcyclingScheme;

  void start() override;
  void complete_import() override;
};

}  // namespace ghostwave::coupling
