#include "coupling/scheme/subcycling_scheme.hpp"

namespace ghostwave::coupling {
namespace {

/// With longer steps, split sweeps feed a vibration where a liquid's surface meets the axis.
constexpr double largest_cfl_at_surfaces = 0.85;

/// A finer level takes an extra step only once its signals have grown this much, or would all but cross a
/// cell.
constexpr double tolerated_growth = 1.12;
constexpr double largest_cfl = 0.98;

}  // namespace

SubcyclingScheme::SubcyclingScheme(const Problem& problem, double cfl, MPI_Comm communicator)
    : Scheme(problem, cfl, communicator, field_specs(problem)),
      regridder_(problem, hierarchy_),
      stepper_(problem, motions_, hierarchy_, workload_, phases_) {}

void SubcyclingScheme::paint_levels(const amr::Hierarchy::Painter& paint, const BodySlots& body_slots) {
  std::optional<std::string> refusal;
  const auto paint_tile = [&](int level, int material, const amr::View& view, const amr::Box& cells) {
    try {
      if (!refusal) paint(level, material, view, cells);
    } catch (const config::InputError& error) {
      refusal = error.what();
    }
  };
  // Each pass lets the sensors see one more level.
  for (int pass = 0; pass < problem_.grid.levels(); ++pass) {
    if (pass > 0) hierarchy_.fill_halos(hierarchy_.depth());
    adopt(regridder_.initial_layout(body_slots), paint_tile);
    if (const auto first = gather_first(refusal)) throw config::InputError(*first);
    for (int level = hierarchy_.depth() - 2; level >= 0; --level) hierarchy_.synchronise(level);
  }
}

double SubcyclingScheme::couple_level(int level, double time, double horizon) {
  return stepper_.couple(level, time, horizon);
}

SubcyclingScheme::LevelStep SubcyclingScheme::advance_level(int level, double time, double end,
                                                            bool is_reversed) {
  if (level + 1 == hierarchy_.depth()) move_rigid_bodies(time, end);
  const double rate = stepper_.advance(level, time, end - time, is_reversed);
  drive_rigid_bodies(level, end, end - time);
  return {end, rate};
}

bool SubcyclingScheme::adopt_next_layout() { return adopt(regridder_.next_layout(), {}); }

void SubcyclingScheme::step(double end_time, const Observer& observe) {
  fill_halos();
  halos_filled_ = false;
  rates_.assign(hierarchy_.depth(), clock_.crossing_rate);
  clock_.time = step_level(0, clock_.time, {clock_.time, end_time, true}, observe);
  conclude_step();
  if (!failure_ && clock_.level_steps[0] % regrid_interval(problem_) == 0) regrid();
}

/// Takes one step of a level, and as many of the finer levels as keep up with it. Returns the time reached.
double SubcyclingScheme::step_level(int level, double time, const Interval& interval,
                                    const Observer& observe) {
  amr::Halos& halos = hierarchy_.halos(level);
  const auto fill_halos_at = [&](double moment) {
    phases_.time(Phase::halos,
                 [&] { halos.fill((moment - interval.start) / (interval.end - interval.start)); });
  };
  const bool has_finer = level + 1 < hierarchy_.depth();
  const bool halos_filled = interval.halos_filled && time == interval.start;

  // 1. Halos, from neighbours, the coarser level and the boundaries.
  if (!halos_filled) fill_halos_at(time);
  if (has_finer) phases_.time(Phase::halos, [&] { hierarchy_.halos(level + 1).keep_coarse_start(); });
  phases_.time(Phase::gauges, [&] { observe(level, time, Observed::all); });
  // 2. Mixed Riemann problems at the interfaces. Their waves, and the boundaries', limit the step too.
  const double longest = level == 0 ? std::min(cfl_ / clock_.crossing_rate, interval.end - time)
                                    : (interval.end - interval.start) / problem_.grid.ratios[level - 1];
  const double star_rate = couple_level(level, time, std::min(time + 0.5 * longest, interval.end));
  // 3. Each material's own step, and the motion of the interfaces.
  const auto [reached, rate] = advance_level(level, time, choose_step(level, time, interval.end, star_rate),
                                             clock_.level_steps[level] % 2 == 1);
  ++clock_.level_steps[level];
  rates_[level] = std::max(rate, star_rate) / problem_.grid.scale(level);
  // 4. The finer levels catch up, and correct this one.
  if (has_finer) {
    fill_halos_at(reached);
    phases_.time(Phase::halos, [&] { hierarchy_.halos(level + 1).keep_coarse_end(); });
    for (double fine = time; fine < reached;)
      fine = step_level(level + 1, fine, {time, reached, halos_filled}, observe);
    const bool is_last = level == 0 || reached == interval.end;
    phases_.time(Phase::refluxing,
                 [&] { stepper_.tally().repairs += hierarchy_.synchronise(level, is_last); });
  }
  return reached;
}

/// The time at which a level's next step ends.
double SubcyclingScheme::choose_step(int level, double time, double end, double star_rate) {
  star_rate *= std::max(cfl_ / largest_cfl_at_surfaces, 1.0);
  double rate = std::max(star_rate, std::ranges::max(rates_) * problem_.grid.scale(level));
  if (level > 0 || stepper_.is_coupled(level) || problem_.is_driven()) communicator_.max({&rate, 1});

  double dt = 0;
  if (level == 0) {
    dt = std::min(get_ramped_cfl() / rate, end - time);
  } else {
    const double limit = std::min(tolerated_growth * cfl_, std::max(cfl_, largest_cfl));
    dt = (end - time) / std::max(1.0, std::ceil((end - time) * rate / limit - negligible_step));
  }
  if (dt >= end - time) return end;
  if (dt > negligible_step * (level == 0 ? time : end - time) && time + dt > time) return time + dt;
  if (!stepper_.failure()) stepper_.failure() = describe_collapse(dt, level, time);
  return level == 0 ? std::nextafter(time, end) : end;
}

void SubcyclingScheme::move_rigid_bodies(double from, double to) {
  const std::optional<std::string> fault = motions_.advance(from, to);
  if (!stepper_.failure()) stepper_.failure() = fault;
  clock_.poses = motions_.poses();
}

void SubcyclingScheme::conclude_step() {
  std::array<double, 2> shared{std::ranges::max(rates_), stepper_.failure() ? 1.0 : 0.0};
  communicator_.max(shared);
  clock_.crossing_rate = shared[0];
  if (shared[1] > 0) failure_ = gather_first(stepper_.failure());
}

void SubcyclingScheme::fill_halos() {
  if (!halos_filled_) phases_.time(Phase::halos, [&] { hierarchy_.fill_halos(hierarchy_.depth()); });
  halos_filled_ = true;
}

void SubcyclingScheme::regrid() {
  fill_halos();
  phases_.time(Phase::regridding, [&] {
    if (adopt_next_layout()) halos_filled_ = false;
  });
}

double SubcyclingScheme::measure_crossing_rate() {
  double rate = 0;
  amr::Block observed;
  for (int index = 0; index < hierarchy_.depth(); ++index) {
    const amr::Level& level = hierarchy_.level(index);
    level.for_each_local([&](int material, int tile, const amr::View& view) {
      const Body body = body_on(problem_, level, material, tile);
      if (hierarchy_.specs()[material].is_single_level) return;
      if (body.has_level_set() && body.real_cells().empty()) return;
      const amr::View values = observed.reshape(view.box, field::count);
      body.participant().observe(view.columns(), values.columns());
      body.participant().raise_signal_speeds(view.columns(), values[field::sound_speed]);
      hierarchy_.for_each_part(index, body.interior, [&](const amr::Box& cells, bool covered) {
        amr::for_each_cell(covered ? amr::Box{} : cells, [&](const amr::Index& cell) {
          const std::ptrdiff_t at = view.offset(cell);
          for (int axis = 0; axis < body.dimensions && is_real(body, at); ++axis) {
            const double speed =
                std::abs(values[field::velocity_x + axis][at]) + values[field::sound_speed][at];
            rate = std::max(rate, speed / problem_.grid.base.spacing[axis]);
          }
        });
      });
    });
  }
  communicator_.max({&rate, 1});
  return rate;
}

std::vector<const Tally*> SubcyclingScheme::list_tallies() {
  std::vector<const Tally*> tallies;
  for (TileStepper& stepper : stepper_.steppers()) tallies.push_back(&stepper.tally());
  return tallies;
}

}  // namespace ghostwave::coupling
