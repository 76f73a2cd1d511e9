#include "fluid_module/participant/wave_curve.hpp"

#include <limits>

namespace ghostwave::fluid {
namespace {

constexpr double deepest_strain = -13.8;  // A release ends at a millionth of the density,
constexpr double least_pressure = 1e-8;   // or when this fraction of ρc² is left.
constexpr double acoustic_mach = 1e-5;    // Weaker waves need no more than the tangent stiffened gas.

template <class V>
PistonState<V> either(const simd::Mask<V>& mask, const PistonState<V>& yes, const PistonState<V>& no) {
  return {simd::select(mask, yes.compression, no.compression), simd::select(mask, yes.work, no.work),
          simd::select(mask, yes.pressure, no.pressure), simd::select(mask, yes.impedance, no.impedance),
          simd::select(mask, yes.sound_speed, no.sound_speed)};
}

/// The closed forms for the stiffened gas that touches the equation of state here (Toro, chapter 4).
template <class V>
PistonState<V> stiffened_piston(const Thermodynamics<V>& state, const V& density, const V& c,
                                const V& speed) {
  const V zero(0.0);
  const V& xi = state.slopes.xi;
  const V gruneisen = 1.0 / xi;
  const V volume = 1.0 / density;

  const V push = simd::max(speed, zero);
  const V lead = 0.25 * (gruneisen + 2.0) * push;
  const V root = simd::sqrt(lead * lead + c * c);
  const V front = lead + root;
  const V squeeze = push / front;
  const V jump = density * front * push;
  const PistonState<V> shock{
      .compression = 1.0 / (1.0 - squeeze),
      .work = state.pressure * volume * squeeze + 0.5 * push * push,
      .pressure = state.pressure + jump,
      .impedance = density * front * (1.0 + lead / root),
      .sound_speed = simd::sqrt((state.safe_modulus + (gruneisen + 1.0) * jump) * volume * (1.0 - squeeze))};
  const auto pulled = speed < zero;
  if (!simd::any(pulled)) return shock;

  const V shifted = state.safe_modulus / (gruneisen + 1.0);  // p + p_inf
  const V left = simd::max(1.0 - (state.pressure - state.cut_off) / shifted, V(least_pressure));
  const V limit = simd::max(simd::log(left) / (gruneisen + 1.0), V(deepest_strain));
  const V unlimited =
      2.0 * xi * simd::log(simd::max(1.0 + 0.5 * gruneisen * simd::min(speed, zero) / c, V(vanishing)));
  const V strain = simd::max(unlimited, limit);
  const V compression = simd::exp(strain);
  const V slowing = simd::exp(0.5 * gruneisen * strain);
  const V impedance = density * compression * c * slowing;
  const V beyond = simd::select(unlimited < limit, speed - 2.0 * xi * c * (slowing - 1.0), zero);
  const V p_inf = shifted - state.pressure;
  const PistonState<V> release{
      .compression = compression,
      .work = volume * (xi * shifted * (slowing * slowing - 1.0) + p_inf * (1.0 / compression - 1.0)),
      .pressure = shifted * compression * slowing * slowing - p_inf + impedance * beyond,
      .impedance = impedance,
      .sound_speed = c * slowing};
  return either(pulled, release, shock);
}

/// Solves the jump conditions for the loss of specific volume w: p* = p + u²/w and e* = e + p w + u²/2.
template <class V>
PistonState<V> shock_piston(const Mixture& mixture, const Parcel<V>& ahead, const Thermodynamics<V>& state,
                            const V& speed, const V& first_compression, const simd::Mask<V>& wanted,
                            Caveats<V>& caveats) {
  constexpr int most_steps = 60;
  constexpr int trusted_steps = 12;  // After these, every other step bisects, so the bracket must close.
  constexpr double tolerance = 1e-7;
  constexpr double softest = 1e-3;  // Of the isentrope's stiffness. It keeps the quadratic's root real.
  // Of the volume that is left. A longer stride could land where an equation of state such as JWL softens
  // again.
  constexpr double longest_stride = 0.3;
  const V volume = 1.0 / ahead.density();
  V lowest(0.0);
  V highest = volume;
  V w = volume * simd::select(wanted, simd::min(1.0 - 1.0 / first_compression, V(longest_stride)), V(0.0));
  V volume_ratio = state.volume_ratio;
  auto done = !wanted;
  for (int step = 0;; ++step) {
    const V density = 1.0 / (volume - w);
    const V work = state.pressure * w + simd::select(wanted, 0.5 * speed * speed, V(0.0));
    const Thermodynamics<V> behind = mixture.at(ahead.compressed(density * volume, work), volume_ratio);
    const V jump = behind.uncut_pressure - state.pressure;
    const V heating = density / behind.slopes.xi;  // ∂p/∂e
    const V stiffness =
        simd::max(density * behind.safe_modulus - heating * (behind.pressure - state.pressure),
                  softest * density * behind.safe_modulus);  // dp/dw

    // With the pressure linear in w, the jump condition is a quadratic.
    const V middle = jump - stiffness * w;
    const V sum = simd::sqrt(middle * middle + 4.0 * stiffness * speed * speed) + simd::abs(middle);
    const V next = simd::select(middle > V(0.0), 2.0 * speed * speed / sum, 0.5 * sum / stiffness);
    done = done || simd::abs(next - w) <= tolerance * w;
    if (simd::all(done) || step == most_steps) {
      caveats.add(behind.caveats, wanted);
      caveats.add(caveat::unconverged_wave_curve, !done);
      const V last = simd::select(done, next, w);
      const V flow = speed / last;
      return {.compression = volume / (volume - last),
              .work = state.pressure * last + 0.5 * speed * speed,
              .pressure = state.pressure + flow * speed,
              .impedance = flow * (2.0 * stiffness + heating * speed * flow) / (stiffness + flow * flow),
              .sound_speed = simd::sqrt(behind.safe_modulus / density)};
    }
    lowest = simd::select(next > w, w, lowest);
    highest = simd::select(next > w, highest, w);
    const V stride = simd::min(next, w + longest_stride * (volume - w));
    const auto trusted =
        stride > lowest && stride < highest && simd::uniform<V>(step < trusted_steps || step % 2 == 0);
    w = simd::select(done, w, simd::select(trusted, stride, 0.5 * (lowest + highest)));
    volume_ratio = simd::select(done, volume_ratio, behind.volume_ratio);
  }
}

/// Steps down the isentrope. The steps are Newton's toward the piston's speed or toward cavitation.
template <class V>
PistonState<V> release_piston(const Mixture& mixture, const Parcel<V>& ahead, const Thermodynamics<V>& state,
                              const V& c, const V& speed, const simd::Mask<V>& wanted, Caveats<V>& caveats) {
  constexpr int most_steps = 60;
  // In the logarithm of the density. Strides may grow with the depth, where little speed is left to gain.
  constexpr double first_stride = 0.1;
  constexpr double growth = 0.25;
  IsentropePoint<V> point{V(0.0), V(0.0), V(0.0), state, c};
  PistonState<V> found{V(1.0), V(0.0), state.pressure, ahead.density() * c, c};
  auto active = wanted;
  for (int step = 0; step < most_steps && simd::any(active); ++step) {
    const V left = point.state.pressure - point.state.cut_off;
    const V to_piston = (speed - point.speed) / point.sound_speed;
    const V to_end = simd::max(-left / point.state.safe_modulus, deepest_strain - point.strain);
    const V stride = simd::min(simd::max(simd::max(to_piston, to_end), growth * point.strain - first_stride),
                               V(first_stride));

    // The last, short step is taken along the tangent.
    const auto exhausted = stride < V(0.0) && left < least_pressure * state.safe_modulus;
    const auto arrived = exhausted || simd::abs(stride) < V(acoustic_mach);
    const V last = simd::select(arrived && !exhausted, stride, V(0.0));
    const V compression = simd::exp(point.strain + last);
    const V density = ahead.density() * compression;
    const V impedance = point.state.safe_modulus / point.sound_speed;
    found =
        either<V>(active,
                  {compression, point.work + last * point.state.pressure / density,
                   point.state.pressure + impedance * (speed - point.speed), impedance, point.sound_speed},
                  found);
    caveats.add(point.state.caveats, active && arrived);
    active = active && !arrived;
    if (simd::any(active))
      point = follow_isentrope(mixture, ahead, point, simd::select(active, stride, V(0.0)));
  }
  caveats.add(caveat::unconverged_wave_curve, active);
  return found;
}

}  // namespace

template <class V>
IsentropePoint<V> follow_isentrope(const Mixture& mixture, const Parcel<V>& origin,
                                   const IsentropePoint<V>& from, const V& step) {
  const V half = simd::exp(0.5 * step);
  const V start = simd::exp(from.strain);
  const V volume = 1.0 / origin.density();
  IsentropePoint<V> to = from;
  V work_rate = from.state.pressure * volume / start;
  const auto visit = [&](const V& compression, const V& work) {
    to.state = mixture.at(origin.compressed(compression, work), to.state.volume_ratio);
    to.sound_speed = simd::sqrt(to.state.safe_modulus * volume / compression);
    work_rate = to.state.pressure * volume / compression;
  };
  V work_sum = work_rate;
  V speed_sum = from.sound_speed;
  for (int stage = 0; stage < 3; ++stage) {
    const bool midway = stage < 2;
    visit(midway ? start * half : start * half * half, from.work + (midway ? 0.5 : 1.0) * step * work_rate);
    work_sum += (midway ? 2.0 : 1.0) * work_rate;
    speed_sum += (midway ? 2.0 : 1.0) * to.sound_speed;
  }
  to.strain = from.strain + step;
  to.work = from.work + (1.0 / 6) * step * work_sum;
  to.speed = from.speed + (1.0 / 6) * step * speed_sum;
  visit(start * half * half, to.work);
  return to;
}

template <class V>
PistonState<V> drive_piston(const Mixture& mixture, const Parcel<V>& ahead, const V& speed,
                            Caveats<V>& caveats) {
  const Thermodynamics<V> state = mixture.at(ahead);
  caveats.add(state.caveats, simd::uniform<V>(true));
  const V c = simd::sqrt(state.safe_modulus / ahead.density());
  PistonState<V> found = stiffened_piston(state, ahead.density(), c, speed);

  auto pushed = speed > acoustic_mach * c;
  auto pulled = speed < -acoustic_mach * c;
  if (mixture.stiffened()) {
    pushed = pushed && state.uncut_pressure < state.pressure;
    pulled = simd::uniform<V>(false);
  }
  if (simd::any(pushed)) {
    found =
        either(pushed, shock_piston(mixture, ahead, state, speed, found.compression, pushed, caveats), found);
  }
  if (simd::any(pulled))
    found = either(pulled, release_piston(mixture, ahead, state, c, speed, pulled, caveats), found);
  caveats.add(caveat::unconverged_wave_curve,
              !(simd::abs(found.pressure) < V(std::numeric_limits<double>::infinity())));
  return found;
}

template PistonState<simd::Vector> drive_piston(const Mixture&, const Parcel<simd::Vector>&,
                                                const simd::Vector&, Caveats<simd::Vector>&);
template IsentropePoint<double> follow_isentrope(const Mixture&, const Parcel<double>&,
                                                 const IsentropePoint<double>&, const double&);

}  // namespace ghostwave::fluid
