// Internal. The exact shock or rarefaction in any fluid with a convex equation of state, without reaction.
#pragma once

#include <vector>

#include "fluid_module/participant/fluid.hpp"
#include "fluid_module/participant/wave_curve.hpp"

namespace ghostwave::fluid {

/// The state of composition `behind` at `pressure` on the Hugoniot from `ahead`, whose pressure is `from`.
Parcel<double> on_hugoniot(const Mixture& mixture, const Parcel<double>& ahead, double from, double pressure,
                           double reactant_fraction);

/// A pressure below that of cavitation, or of vacuum, gives the state at the end of the isentrope.
class FluidWaves final : public coupling::ExactWaves {
 public:
  FluidWaves(Fluid fluid, const Parcel<double>& ahead, const amr::Point& velocity, int direction);

  [[nodiscard]] coupling::field::Values star(const amr::Point& traction) const override;
  [[nodiscard]] coupling::field::Values sample(const amr::Point& traction, double speed) const override;
  [[nodiscard]] coupling::field::Values initial() const override;

 private:
  using Point = IsentropePoint<double>;

  /// The last point of the isentrope for which `holds` is true.
  template <class Predicate>
  [[nodiscard]] Point release_while(const Predicate& holds) const;
  [[nodiscard]] coupling::field::Values fields(const Parcel<double>& parcel, double piston_speed) const;
  [[nodiscard]] coupling::field::Values fields(const Point& point) const;
  [[nodiscard]] double pressure_ahead() const { return isentrope_.front().state.pressure; }

  Fluid fluid_;
  Parcel<double> ahead_;
  amr::Point velocity_;
  int direction_;
  std::vector<Point> isentrope_;
};

}  // namespace ghostwave::fluid
