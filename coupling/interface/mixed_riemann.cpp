#include "coupling/interface/mixed_riemann.hpp"

namespace ghostwave::coupling {

namespace {

using V = MixedRiemann::V;
using Mask = MixedRiemann::Mask;

/// A Newton step is negligible once it is under this part of the whole change of velocity, or of the sound
/// speed.
constexpr double of_kick = 1e-3;
constexpr double of_sound = 1e-7;

}  // namespace

/// One side, linearised: under an applied traction T its velocity changes by compliance (T - traction).
struct MixedRiemann::Surface {
  Triple<V> normal;
  Triple<V> velocity;
  Triple<V> traction;
  Matrix<V> compliance;
  V sound_speed;

  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> change(const Triple<V>& applied) const {
    return compliance * (applied - traction);
  }
  [[nodiscard]] GHOSTWAVE_INLINE Triple<V> free_velocity() const { return velocity - compliance * traction; }
};

void MixedRiemann::Half::start(const Input& given, const std::vector<Vector3>& normals, double sign) {
  input = given;
  if (input.material == nullptr) return;
  const int count = static_cast<int>(normals.size());
  searches.assign((count + Lanes::width - 1) / Lanes::width, {});
  normal.reshape(3, count);
  std::fill_n(kick.reshape(3, count).data, 3 * count, 0.0);
  star.reshape(input.material->variables(), count);
  sides.reshape(side::count, count);
  compliance.reshape(9, count);
  for (int axis = 0; axis < 3; ++axis) {
    for (int point = 0; point < count; ++point) normal[axis][point] = sign * normals[point][axis];
  }
  respond(0, count);
}

/// An impedance is only an estimate of the slope of a wave curve, and behind a strong shock it may be several
/// times too low. So where a step overshot, the next ones are shortened by the secant rule (Aitken's method).
GHOSTWAVE_INLINE Triple<V> MixedRiemann::Relaxation::shortened(const Triple<V>& change) {
  constexpr double shortest = 0.02;
  const Triple<V> swing = last - change;
  if (const V along = dot(last, swing); simd::any(along > V(0.0)))
    factor =
        simd::select(along > V(0.0), clamped<V>(factor * along / dot(swing, swing), shortest, 1), factor);
  last = change;
  return factor * change;
}

void MixedRiemann::Half::step(const Pack& points, const Triple<V>& change, const Mask& moves,
                              const Mask& from_best) {
  Search& search = searches[points.first / Lanes::width];
  const Triple<V> before = points.load<3>(kick.columns());
  search.best_kick = simd::select<V>(from_best, before, search.best_kick);
  const Triple<V> own_normal = points.load<3>(normal.columns());
  const Triple<V> along = dot(change, own_normal) * own_normal;
  const Triple<V> after = before + search.along.shortened(along) + search.across.shortened(change - along);
  points.store(kick.columns(), simd::select<V>(moves, after, before));
}

void MixedRiemann::Half::respond(int first, int end) {
  if (input.material == nullptr) return;
  const auto part = [&](auto columns) {
    return decltype(columns){columns.data + first, columns.stride, end - first};
  };
  for (int column = side::intervened; column < side::count; ++column)
    std::fill(sides[column] + first, sides[column] + end, 0.0);
  input.material->participant->respond(part(input.primitive), part(normal.columns()), part(kick.columns()),
                                       part(star.columns()), part(sides.columns()));
  find_compliances(input.material->traits, part(normal.columns()), part(sides.columns()),
                   part(compliance.columns()));
}

GHOSTWAVE_INLINE MixedRiemann::Surface MixedRiemann::surface(int half, const Pack& points) const {
  const Half& own = halves_[half];
  return {.normal = points.load<3>(own.normal.columns()),
          .velocity = points.load<3>(own.star.columns()),
          .traction = points.load<3>(own.sides.columns().from(side::traction)),
          .compliance = matrix_at(own.compliance.columns(), 0, points),
          .sound_speed = points.load(own.sides[side::sound_speed])};
}

/// The traction on the first of two linearised sides that holds them together.
Triple<V> MixedRiemann::contact_traction(const Surface& first, const Surface& second) const {
  const Triple<V>& normal = first.normal;
  const Matrix<V> compliance = first.compliance + second.compliance;
  const Triple<V> closing = first.free_velocity() - second.free_velocity();
  if (contact_ == Contact::weld) return -1.0 * (inverse(compliance) * closing);
  return (-dot(normal, closing) / dot(normal, compliance * normal)) * normal;
}

/// A gas reaches zero pressure only at zero density, which no cell can hold. So in each step toward vacuum it
/// stops short. A solid does so once it is a vapour, whose p/ρc² is 1/γ.
Mask MixedRiemann::has_thinned(const Surface& first, const V& first_traction) const {
  constexpr double stops_at = 0.05;   // Of its pressure.
  constexpr double stiffest_gas = 4;  // γ
  const Mask thin = length(first.traction) < stops_at * first_traction;
  if (!halves_[0].input.material->nature().has_strength) return thin;
  return thin && stiffest_gas * dot(first.change({}), first.normal) > first.sound_speed;
}

/// Takes one Newton step at the points that still move. It changes nothing where the step is negligible.
void MixedRiemann::improve(const Pack& points, bool first_step) {
  Joint& joint = joints_[points.first / Lanes::width];
  const Surface first = surface(0, points);
  std::array<Triple<V>, 2> changes{first.change({})};
  std::array<V, 2> speeds{first.sound_speed};
  const int halves = halves_[1].input.material == nullptr ? 1 : 2;
  if (halves == 2) {
    const Surface second = surface(1, points);
    Triple<V> on_first = contact_traction(first, second);
    joint.bonded = simd::uniform<V>(contact_ != Contact::separate) || !(dot(on_first, first.normal) > V(0.0));
    on_first = simd::select<V>(joint.bonded, on_first, Triple<V>{});
    changes = {first.change(on_first), second.change(-1.0 * on_first)};
    speeds[1] = second.sound_speed;
  } else if (first_step) {
    joint.first_traction = length(first.traction);
  } else {
    joint.settled = joint.settled || (joint.moving && has_thinned(first, joint.first_traction));
  }

  Mask matters = simd::uniform<V>(first_step);
  V residual(0.0);
  for (int half = 0; half < halves; ++half) {
    const V size = length(changes[half]);
    const V kick = length(points.load<3>(halves_[half].kick.columns()));
    matters = matters || size > of_kick * kick + of_sound * speeds[half];
    residual = residual + size;
  }
  const Mask sound = joint.moving && !joint.settled && is_finite(residual);
  joint.settled = joint.settled || (sound && !matters);
  joint.moving = sound && matters;
  if (!simd::any(joint.moving)) return;

  // With no kick at all, the sides do not even move together.
  const Mask is_best = joint.moving && simd::uniform<V>(!first_step) && residual < joint.least_residual;
  joint.least_residual = simd::select(is_best, residual, joint.least_residual);
  for (int half = 0; half < halves; ++half) halves_[half].step(points, changes[half], joint.moving, is_best);
}

bool MixedRiemann::respond_to_moves() {
  const auto moves = [](const Joint& joint) { return simd::any(joint.moving); };
  const auto first_point = [&](auto joint) {
    return std::min(static_cast<int>(joint - joints_.begin()) * Lanes::width, stars().count);
  };
  auto first = std::ranges::find_if(joints_, moves);
  if (first == joints_.end()) return false;
  while (first != joints_.end()) {
    const auto end = std::find_if_not(first, joints_.end(), moves);
    for (Half& half : halves_) half.respond(first_point(first), first_point(end));
    first = std::find_if(end, joints_.end(), moves);
  }
  return true;
}

void MixedRiemann::fall_back() {
  amr::for_each_pack(stars().count, [&](const Pack points) {
    const int index = points.first / Lanes::width;
    const Mask settled = joints_[index].settled;
    if (simd::all(settled)) return;
    for (Half& half : halves_) {
      if (half.input.material == nullptr) continue;
      const amr::Columns kick = half.kick.columns();
      points.store(kick, simd::select<V>(settled, points.load<3>(kick), half.searches[index].best_kick));
      half.respond(points.first, points.first + points.size);
    }
  });
}

void MixedRiemann::solve(const Input& first, const Input& second, const std::vector<Vector3>& normals,
                         Contact contact) {
  contact_ = contact;
  halves_[0].start(first, normals, 1);
  halves_[1].start(second, normals, -1);
  joints_.assign(halves_[0].searches.size(), {});
  for (int step = 0; step < most_steps_; ++step) {
    amr::for_each_pack(stars().count, [&](const Pack points) {
      if (simd::any(joint_at(points.first).moving)) improve(points, step == 0);
    });
    if (!respond_to_moves()) break;
  }
  if (most_steps_ > 1) fall_back();
}

}  // namespace ghostwave::coupling
