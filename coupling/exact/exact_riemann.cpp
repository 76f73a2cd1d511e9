#include "coupling/exact/exact_riemann.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "coupling/exact/newton.hpp"

namespace ghostwave::coupling {

ExactRiemann::ExactRiemann(std::unique_ptr<ExactWaves> left, std::unique_ptr<ExactWaves> right, Joint joint)
    : sides_{std::move(left), std::move(right)} {
  if (sides_[0] && sides_[1]) {
    traction_ =
        joint.shear && has_shear() ? welded_traction() : amr::Point{normal_stress(joint.tension), 0, 0};
    parted_ = opening(traction_)[0] > 1e-5 * sides_[0]->initial()[field::sound_speed];
  }
  for (const int side : {0, 1}) {
    if (sides_[side]) stars_[side] = sides_[side]->star(traction_);
  }
}

std::optional<ExactRiemann::State> ExactRiemann::at(double speed) const {
  if (sides_[0] && speed < stars_[0][field::velocity_x]) return State{0, sides_[0]->sample(traction_, speed)};
  if (sides_[1] && (!parted_ || speed >= stars_[1][field::velocity_x]))
    return State{1, sides_[1]->sample(traction_, speed)};
  return std::nullopt;
}

/// How fast the right side's surface moves away from the left's.
amr::Point ExactRiemann::opening(const amr::Point& traction) const {
  const field::Values left = sides_[0]->star(traction);
  const field::Values right = sides_[1]->star(traction);
  amr::Point difference{};
  for (int i = 0; i < 3; ++i) difference[i] = right[field::velocity_x + i] - left[field::velocity_x + i];
  return difference;
}

/// ρc² of the softer side.
double ExactRiemann::stress_scale() const {
  double scale = HUGE_VAL;
  for (const auto& side : sides_) {
    const field::Values state = side->initial();
    scale = std::min(scale, state[field::density] * state[field::sound_speed] * state[field::sound_speed]);
  }
  return scale;
}

/// The opening speed falls as the stress rises, so the root is bracketed outward from zero and bisected. A
/// stress that a side cannot reach counts as past the root.
double ExactRiemann::normal_stress(bool tension) const {
  const double free_opening = opening({})[0];
  if (free_opening == 0 || (free_opening > 0 && !tension)) return 0;
  const auto remaining = [&](double stress) -> double {
    try {
      return opening({stress, 0, 0})[0] / free_opening;
    } catch (const std::domain_error&) {
      return NAN;
    }
  };

  constexpr int most_steps = 200;
  double near = 0;
  double far = std::copysign(0.01 * stress_scale(), free_opening);
  for (int step = 0; step < most_steps && remaining(far) > 0; ++step) near = std::exchange(far, 2 * far);
  if (free_opening > 0 && remaining(far) > 0)
    return far;  // Fluids at the ends of their isentropes leave a void.
  for (int step = 0; step < most_steps && std::abs(far - near) > 1e-13 * std::abs(far); ++step) {
    const double middle = 0.5 * (near + far);
    (remaining(middle) > 0 ? near : far) = middle;
  }
  if (remaining(near) < 1e-4 || remaining(far) > -1e-4) return near;
  throw std::domain_error("the states need more stress than one of the materials can bear");
}

bool ExactRiemann::has_shear() const {
  const field::Values left = sides_[0]->initial();
  const field::Values right = sides_[1]->initial();
  const auto sheared = [](const field::Values& state) {
    return state[field::stress_xy] != 0 || state[field::stress_xz] != 0;
  };
  return sheared(left) || sheared(right) || left[field::velocity_y] != right[field::velocity_y] ||
         left[field::velocity_z] != right[field::velocity_z];
}

amr::Point ExactRiemann::welded_traction() const {
  const field::Values left = sides_[0]->initial();
  const field::Values right = sides_[1]->initial();
  const auto mean = [&](int column) { return 0.5 * (left[column] + right[column]); };
  // Shear that reverses within a plane has no smooth neighbours outside it, so the search stays in the plane.
  const auto flat = [](const field::Values& state) {
    return state[field::stress_xz] == 0 && state[field::stress_yz] == 0;
  };
  const bool planar = flat(left) && flat(right) && left[field::velocity_z] == right[field::velocity_z];
  return find_root({.residual = [this](const amr::Point& traction) { return opening(traction); },
                    .unknowns = planar ? 2 : 3,
                    .probe = 1e-6 * stress_scale(),
                    .tolerance = 1e-10 * mean(field::sound_speed),
                    .acceptable = 1e-6 * mean(field::sound_speed)},
                   {mean(field::stress_xx), mean(field::stress_xy), mean(field::stress_xz)});
}

}  // namespace ghostwave::coupling
