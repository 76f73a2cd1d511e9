// Internal. The one Riemann solver between any two materials, or a material and vacuum.
#pragma once

#include <vector>

#include "coupling/interface/compliance.hpp"
#include "coupling/lanes.hpp"

namespace ghostwave::coupling {

/// Newton's method on the velocities of the two surfaces. Each step is the linearised solver of Michael and
/// Nikiforakis about the latest star states, which the participants keep on their true wave curves.
class MixedRiemann {
 public:
  using V = simd::Vector;
  using Mask = simd::Mask<V>;
  using Pack = amr::Pack<V>;

  struct Input {
    const Material* material = nullptr;  ///< Null for vacuum.
    amr::ConstColumns primitive{};
  };

  explicit MixedRiemann(bool iterative) : most_steps_(iterative ? 16 : 1) {}

  /// Solves a batch. Each normal is a unit vector out of the first material, which is not vacuum.
  void solve(const Input& first, const Input& second, const std::vector<Vector3>& normals, Contact contact);

  /// One material's primitive star states, and their side::Column values.
  [[nodiscard]] amr::ConstColumns stars(int half = 0) const { return halves_[half].star.columns(); }
  [[nodiscard]] amr::ConstColumns sides(int half = 0) const { return halves_[half].sides.columns(); }

  /// Where the two materials press or hold on to each other.
  [[nodiscard]] bool bonded(int point) const { return in_lane(joint_at(point).bonded, point); }

  /// False where Newton's method ran out of steps, or met a value that is not finite.
  [[nodiscard]] bool converged(int point) const {
    const Joint& joint = joint_at(point);
    return in_lane(joint.settled, point) || (most_steps_ == 1 && in_lane(joint.moving, point));
  }

 private:
  struct Relaxation {
    Triple<V> last{};
    V factor = 1.0;

    Triple<V> shortened(const Triple<V>& change);
  };
  /// One side's iteration at a pack of points.
  struct Search {
    Relaxation along;
    Relaxation across;
    Triple<V> best_kick{};
  };
  struct Half {
    Input input;
    amr::Table normal;
    amr::Table kick;
    amr::Table star;
    amr::Table sides;
    amr::Table compliance;
    std::vector<Search> searches;

    void start(const Input& given, const std::vector<Vector3>& normals, double sign);
    void step(const Pack& points, const Triple<V>& change, const Mask& moves, const Mask& from_best);
    /// Brings the star states of the points from `first` to `end` up to date with their kicks.
    void respond(int first, int end);
  };
  struct Surface;

  /// What both sides share, at a pack of points. One that neither moves nor has settled has broken down.
  struct Joint {
    Mask moving = simd::uniform<V>(true);
    Mask settled = simd::uniform<V>(false);
    Mask bonded = simd::uniform<V>(false);
    V first_traction = 0.0;
    V least_residual = std::numeric_limits<double>::max();
  };

  [[nodiscard]] const Joint& joint_at(int point) const { return joints_[point / Lanes::width]; }
  [[nodiscard]] static bool in_lane(const Mask& mask, int point) {
    return ((simd::to_bits(mask) >> static_cast<unsigned>(point % Lanes::width)) & 1U) != 0;
  }
  [[nodiscard]] Surface surface(int half, const Pack& points) const;
  [[nodiscard]] Triple<V> contact_traction(const Surface& first, const Surface& second) const;
  [[nodiscard]] Mask has_thinned(const Surface& first, const V& first_traction) const;
  void improve(const Pack& points, bool first_step);
  /// Has both sides respond at the packs that are still moving. False if there are none.
  bool respond_to_moves();
  /// Returns each point that has not settled to the nearest that it came.
  void fall_back();

  int most_steps_;
  Contact contact_ = Contact::separate;
  std::array<Half, 2> halves_;
  std::vector<Joint> joints_;
};

}  // namespace ghostwave::coupling
