// The exact solution of a 1D Riemann problem between any two materials, or one and vacuum.
#pragma once

#include <memory>
#include <optional>

#include "coupling/exact/exact_waves.hpp"

namespace ghostwave::coupling {

class ExactRiemann {
 public:
  /// What the contact between the two sides transmits.
  struct Joint {
    bool shear = false;    ///< A weld, or the inside of one solid.
    bool tension = false;  ///< Otherwise sides that would pull on each other part.
  };

  struct State {
    int side = 0;  ///< 0 is left, 1 is right.
    field::Values values{};
  };

  /// A null side is vacuum. Throws std::domain_error, with the cause, if it finds no solution.
  ExactRiemann(std::unique_ptr<ExactWaves> left, std::unique_ptr<ExactWaves> right, Joint joint);

  /// The state at x/t = `speed`; none in vacuum.
  [[nodiscard]] std::optional<State> at(double speed) const;

  /// The state beside the contact. Precondition: that side is not vacuum.
  [[nodiscard]] const field::Values& star(int side) const { return stars_[side]; }

 private:
  [[nodiscard]] amr::Point opening(const amr::Point& traction) const;
  [[nodiscard]] double stress_scale() const;
  [[nodiscard]] double normal_stress(bool tension) const;
  [[nodiscard]] bool has_shear() const;
  [[nodiscard]] amr::Point welded_traction() const;

  std::array<std::unique_ptr<ExactWaves>, 2> sides_;
  amr::Point traction_{};
  bool parted_ = true;
  std::array<field::Values, 2> stars_{};
};

}  // namespace ghostwave::coupling
