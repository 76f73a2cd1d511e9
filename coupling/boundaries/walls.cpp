// The plain entries `fixed` and `wall`.
#include "coupling/boundaries/face_waves.hpp"
#include "coupling/boundaries/kinds.hpp"
#include "coupling/problem/nature.hpp"

namespace ghostwave::coupling {
namespace {

class Clamp final : public PrescribedBoundary {
 public:
  [[nodiscard]] FaceCondition get_condition() const override { return FaceCondition::clamp; }

  [[nodiscard]] Habits habits(const Traits& traits) const override {
    return {.acts = nature_of(traits).has_strength, .layered = true, .drives = false, .grips = true};
  }

  /// The traction is even about the face, and the whole velocity odd.
  int fill(const FaceCells& cells, amr::Columns outside) const override {
    continue_inside(cells, outside);
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < outside.count; ++i) outside[axis][i] = -outside[axis][i];
    }
    return 0;
  }
};

class Wall final : public PrescribedBoundary {
 public:
  [[nodiscard]] FaceCondition get_condition() const override { return FaceCondition::wall; }

  [[nodiscard]] Habits habits(const Traits& traits) const override {
    return {.acts = nature_of(traits).has_strength, .layered = true, .drives = false};
  }

  /// Only `cut_cell` has walls, and it reads the condition alone.
  int fill(const FaceCells& /*cells*/, amr::Columns /*outside*/) const override { return 0; }
};

}  // namespace

std::unique_ptr<Boundary> make_clamp() { return std::make_unique<Clamp>(); }
std::unique_ptr<Boundary> make_wall() { return std::make_unique<Wall>(); }

}  // namespace ghostwave::coupling
