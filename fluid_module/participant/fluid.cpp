#include "fluid_module/participant/fluid.hpp"

#include <limits>

#include "amr/kernel/pack.hpp"
#include "fluid_module/mixture/energy_search.hpp"
#include "fluid_module/participant/wave_curve.hpp"

namespace ghostwave::fluid {
namespace {

using Vector = simd::Vector;
namespace field = coupling::field;

template <class V>
struct MovingParcel {
  Parcel<V> parcel;
  std::array<V, 3> velocity;

  [[nodiscard]] GHOSTWAVE_INLINE V kinetic_energy() const {
    return 0.5 * parcel.density() *
           (velocity[0] * velocity[0] + velocity[1] * velocity[1] + velocity[2] * velocity[2]);
  }
};

/// Reads the variables that the stored and primitive forms share.
template <class V>
GHOSTWAVE_INLINE Parcel<V> load_parcel(Layout layout, amr::Pack<V> pack, amr::ConstColumns from, int mass) {
  Parcel<V> parcel{.mass = pack.load(from[mass]), .energy = pack.load(from[Layout::energy])};
  if (layout.has_inert) {
    parcel.inert_mass = pack.load(from[Layout::inert_mass]);
    parcel.inert_fraction = pack.load(from[Layout::inert_fraction]);
  }
  if (layout.reacts) {
    parcel.reactant_fraction = reactant_fraction_of(pack.load(from[layout.reactant_mass()]), parcel.mass);
  }
  return parcel;
}

template <class V>
GHOSTWAVE_INLINE void store_parcel(Layout layout, amr::Pack<V> pack, const Parcel<V>& parcel, amr::Columns to,
                                   int mass) {
  pack.store(to[mass], parcel.mass);
  pack.store(to[Layout::energy], parcel.energy);
  if (layout.has_inert) {
    pack.store(to[Layout::inert_mass], parcel.inert_mass);
    pack.store(to[Layout::inert_fraction], parcel.inert_fraction);
  }
  if (layout.reacts) {
    pack.store(to[layout.reactant_mass()], parcel.reactant_fraction * parcel.mass);
    pack.store(to[layout.convergence()], V(0.0));
    pack.store(to[layout.volume_ratio()], V(0.0));
  }
}

template <class V>
GHOSTWAVE_INLINE MovingParcel<V> load_primitive(Layout layout, amr::Pack<V> pack,
                                                amr::ConstColumns primitive) {
  return {load_parcel(layout, pack, primitive, Layout::primitive_mass), pack.template load<3>(primitive)};
}

template <class V>
GHOSTWAVE_INLINE void store_primitive(Layout layout, amr::Pack<V> pack, const MovingParcel<V>& point,
                                      amr::Columns primitive) {
  pack.store(primitive, point.velocity);
  store_parcel(layout, pack, point.parcel, primitive, Layout::primitive_mass);
}

GHOSTWAVE_INLINE MovingParcel<Vector> load_stored(Layout layout, amr::Pack<Vector> pack,
                                                  amr::ConstColumns stored) {
  MovingParcel<Vector> point{load_parcel(layout, pack, stored, Layout::mass),
                             pack.load<3>(stored.from(Layout::momentum))};
  const Vector volume = 1.0 / point.parcel.density();
  for (Vector& component : point.velocity) component *= volume;
  point.parcel.energy -= point.kinetic_energy();
  return point;
}

/// The temperature of whichever fluid fills most of the cell; NaN if that has no cv.
template <class V>
V reported_temperature(const Mixture& mixture, const Parcel<V>& parcel, const Thermodynamics<V>& state) {
  const V unknown(std::numeric_limits<double>::quiet_NaN());
  const EquationOfState& reactant = *mixture.ingredients().reactant;
  V main = unknown;
  if (reactant.properties().cv > 0) {
    main = reactant.properties().linear_in_energy
               ? state.temperature
               : temperature_at(reactant, state.phase_density, state.uncut_pressure);
  }
  const auto mostly_inert = parcel.inert_fraction > V(0.5);
  if (!simd::any(mostly_inert)) return main;
  const EquationOfState& eos = *mixture.ingredients().inert;
  if (eos.properties().cv <= 0) return simd::select(mostly_inert, unknown, main);
  const V density = simd::select(mostly_inert, parcel.inert_mass / parcel.inert_fraction, V(1.0));
  return simd::select(mostly_inert, temperature_at(eos, density, state.uncut_pressure), main);
}

template <class V>
std::array<V, field::count> observed_fields(const Mixture& mixture, Layout layout,
                                            const MovingParcel<V>& point) {
  const Parcel<V>& parcel = point.parcel;
  const Thermodynamics<V> state = mixture.at(parcel);
  const V unknown(std::numeric_limits<double>::quiet_NaN());
  std::array<V, field::count> fields;
  fields[field::density] = parcel.density();
  fields[field::pressure] = state.pressure + 0.0;  // Not minus zero.
  fields[field::temperature] = reported_temperature(mixture, parcel, state);
  for (int axis = 0; axis < 3; ++axis) {
    fields[field::velocity_x + axis] = point.velocity[axis];
    fields[field::stress_xx + axis] = 0.0 - state.pressure;
    fields[field::stress_xy + axis] = V(0.0);
  }
  fields[field::plastic_strain] = unknown;
  fields[field::reactant_fraction] = layout.reacts ? parcel.reactant_fraction : unknown;
  fields[field::inert_fraction] =
      layout.has_inert ? simd::min(simd::max(parcel.inert_fraction, V(0.0)), V(1.0)) : unknown;
  fields[field::total_energy] = parcel.energy + point.kinetic_energy();
  fields[field::sound_speed] = simd::sqrt(mixture.acoustic_modulus(parcel, state) / parcel.density());
  return fields;
}

}  // namespace

Fluid::Fluid(Ingredients ingredients)
    : mixture_(std::move(ingredients)),
      layout_{.has_inert = mixture_.ingredients().inert != nullptr,
              .reacts = mixture_.ingredients().reaction != nullptr,
              .kapila = mixture_.ingredients().kapila},
      kernels_(kernels_for(mixture_)) {}

coupling::Traits Fluid::traits() const {
  coupling::Traits traits{.variables = {{.name = "mass"},
                                        {.name = "momentum_x", .odd_axes = 1},
                                        {.name = "momentum_y", .odd_axes = 2},
                                        {.name = "momentum_z", .odd_axes = 4},
                                        {.name = "energy"}},
                          .sensors = 2 + (layout_.has_inert ? 1 : 0) + (layout_.reacts ? 1 : 0)};
  traits.conserved = {.masses = {Layout::mass}, .momentum = Layout::momentum, .energy = Layout::energy};
  if (layout_.has_inert) {
    traits.conserved->masses.push_back(Layout::inert_mass);
    traits.variables.push_back({.name = "inert_mass"});
    traits.variables.push_back({.name = "inert_fraction", .transport = amr::Transport::advected});
  }
  if (layout_.reacts) {
    traits.conserved->parts.push_back(layout_.reactant_mass());
    traits.variables.push_back({.name = "reactant_mass"});
    traits.variables.push_back({.name = "convergence", .transport = amr::Transport::passive});
    traits.variables.push_back({.name = "volume_ratio", .transport = amr::Transport::passive});
  }
  traits.spherical = true;
  traits.interventions.assign(caveat::names.begin(), caveat::names.end());
  return traits;
}

void Fluid::to_primitive(amr::ConstColumns stored, amr::Columns primitive) const {
  amr::for_each_pack(stored.count, [&](const amr::Pack<Vector> pack) {
    store_primitive(layout_, pack, load_stored(layout_, pack, stored), primitive);
  });
}

void Fluid::to_stored(amr::ConstColumns primitive, amr::Columns stored) const {
  amr::for_each_pack(primitive.count, [&](const amr::Pack<Vector> pack) {
    MovingParcel<Vector> point = load_primitive(layout_, pack, primitive);
    point.parcel.energy += point.kinetic_energy();
    store_parcel(layout_, pack, point.parcel, stored, Layout::mass);
    for (int axis = 0; axis < 3; ++axis) {
      pack.store(stored[Layout::momentum + axis], point.parcel.density() * point.velocity[axis]);
    }
  });
}

void Fluid::check(amr::ConstColumns stored, double* physical) const {
  kernels_.check(mixture_, stored, physical);
}

void Fluid::observe(amr::ConstColumns stored, amr::Columns fields) const {
  amr::for_each_pack(stored.count, [&](const amr::Pack<Vector> pack) {
    pack.store(fields, observed_fields(mixture_, layout_, load_stored(layout_, pack, stored)));
  });
}

void Fluid::raise_signal_speeds(amr::ConstColumns stored, double* speeds) const {
  if (!layout_.kapila) return;
  amr::for_each_pack(stored.count, [&](const amr::Pack<Vector> pack) {
    const Parcel<Vector> parcel = load_stored(layout_, pack, stored).parcel;
    pack.store(speeds, simd::sqrt(mixture_.at(parcel).safe_modulus / parcel.density()));
  });
}

void Fluid::sense(amr::ConstColumns stored, amr::Columns sensors) const {
  constexpr double per_density_jump = 1 / 0.005;
  constexpr double per_pressure_jump = 1 / 0.01;
  constexpr double per_fraction = 1 / 0.01;
  amr::for_each_pack(stored.count, [&](const amr::Pack<Vector> pack) {
    const Parcel<Vector> parcel = load_stored(layout_, pack, stored).parcel;
    const Thermodynamics<Vector> state = mixture_.at(parcel);
    // In a liquid, pressures count against a part of its stiffness, and not against 1 bar.
    constexpr double of_stiffness = 0.05;
    const Vector pressure =
        simd::abs(state.pressure) + of_stiffness * mixture_.acoustic_modulus(parcel, state);
    int column = 0;
    pack.store(sensors[column++], per_density_jump * simd::log(parcel.density()));
    pack.store(sensors[column++], per_pressure_jump * simd::log(pressure));
    if (layout_.has_inert) pack.store(sensors[column++], per_fraction * parcel.inert_fraction);
    if (layout_.reacts) {
      pack.store(sensors[column], per_fraction * parcel.reactant_fraction * (1.0 - parcel.inert_fraction));
    }
  });
}

amr::StepReport Fluid::advance(const amr::TileStep& step) const { return kernels_.advance(mixture_, step); }

void Fluid::respond(amr::ConstColumns primitive, amr::ConstColumns normal, amr::ConstColumns kick,
                    amr::Columns star, amr::Columns sides) const {
  amr::for_each_pack(primitive.count, [&](const amr::Pack<Vector> pack) {
    MovingParcel<Vector> point = load_primitive(layout_, pack, primitive);
    const auto n = pack.load<3>(normal);
    const auto change = pack.load<3>(kick);
    const Vector outward = n[0] * change[0] + n[1] * change[1] + n[2] * change[2];
    Caveats<Vector> caveats;
    const PistonState<Vector> behind = drive_piston(mixture_, point.parcel, -outward, caveats);

    // A wall sweeps a cavitated mist up into a skin of liquid, far thinner than a cell. A ghost cell as dense
    // as that skin would feed the flow with mass.
    constexpr double densest = 50;
    caveats.add(caveat::capped_ghost_compression, behind.compression > Vector(densest));
    point.parcel = point.parcel.compressed(simd::min(behind.compression, Vector(densest)), behind.work);
    for (int i = 0; i < 3; ++i) {
      point.velocity[i] += outward * n[i];
      pack.store(sides[coupling::side::traction + i], -behind.pressure * n[i]);
      for (int j = 0; j < 3; ++j) {
        pack.store(sides[coupling::side::impedance + 3 * i + j], behind.impedance * (n[i] * n[j]));
      }
    }
    pack.store(sides[coupling::side::sound_speed], behind.sound_speed);
    for (int kind = 0; kind < caveat::count; ++kind) {
      if (!simd::any(caveats.lanes[kind])) continue;
      pack.store(sides[coupling::side::intervened + kind],
                 simd::select(caveats.lanes[kind], Vector(1.0), Vector(0.0)));
    }
    store_primitive(layout_, pack, point, star);
  });
}

void Fluid::load(amr::ConstColumns stress_change, amr::Columns primitive) const {
  constexpr double largest_strain = 0.4;  // The isentrope is followed in one step, which suits no more.
  amr::for_each_pack(primitive.count, [&](const amr::Pack<Vector> pack) {
    const auto change = pack.load<3>(stress_change);
    const Vector rise = (-1.0 / 3) * (change[0] + change[1] + change[2]);
    if (!simd::any(simd::abs(rise) > Vector(0.0))) return;
    MovingParcel<Vector> point = load_primitive(layout_, pack, primitive);
    const Thermodynamics<Vector> state = mixture_.at(point.parcel);
    const Vector strain =
        simd::min(simd::max(rise / state.safe_modulus, Vector(-largest_strain)), Vector(largest_strain));
    const Vector shrinkage = strain / (1.0 + strain);
    const Vector work =
        (state.pressure + 0.5 * strain * state.safe_modulus) * shrinkage / point.parcel.density();
    point.parcel = point.parcel.compressed(1.0 + strain, work);
    store_primitive(layout_, pack, point, primitive);
  });
}

Parcel<double> Fluid::parcel_of(std::span<const double> primitive) const {
  return load_primitive(layout_, amr::Pack<double>{}, {.data = primitive.data()}).parcel;
}

void Fluid::write_primitive(const Parcel<double>& parcel, const amr::Point& velocity,
                            std::span<double> primitive) const {
  store_primitive<double>(layout_, {}, {parcel, velocity}, {.data = primitive.data()});
}

field::Values Fluid::fields_of(const Parcel<double>& parcel, const amr::Point& velocity) const {
  return observed_fields<double>(mixture_, layout_, {parcel, velocity});
}

}  // namespace ghostwave::fluid
