// What lies beyond a face of the grid, as an object that is given the time and the state.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "coupling/participant.hpp"

namespace ghostwave::coupling {

/// Points on one face of the grid, and one layer of a material's cells behind them.
struct FaceCells {
  const Participant& participant;
  const Traits& traits;
  int material = 0;  ///< Its place in the case's list of materials.
  int axis = 0;
  double outward = 1;                       ///< -1 at a lower face, and 1 at an upper one.
  double time = 0;                          ///< The middle of the step (s).
  std::span<const amr::Point> positions{};  ///< On the face (m).
  amr::ConstColumns inside{};               ///< The primitive state of the layer's cell behind each point.
  amr::ConstColumns adjacent{};             ///< The same for the first layer, which touches the face.

  /// If the boundary `remembers`: a number for each point, which starts at zero and is the boundary's to
  /// advance by `dt`. That is zero when the result serves only to choose the step or to place a surface.
  std::span<double> memory{};
  double dt = 0;
};

/// It holds parameters and no grid data, so its calls are const, and may come from several threads at once.
class Boundary {
 public:
  struct Habits {
    bool acts = true;        ///< False leaves the material to the plain face.
    bool layered = false;    ///< Each layer outside answers its mirror image; otherwise all are as the first.
    bool remembers = false;  ///< It needs FaceCells::memory, and is not `layered`.
    bool drives = true;      ///< It may send in waves of its own, which the time step must allow for.
    bool grips = false;      ///< It sets a solid's velocity along the face too.
  };

  virtual ~Boundary() = default;

  /// How it treats a kind of material.
  [[nodiscard]] virtual Habits habits(const Traits& /*traits*/) const { return {}; }

  /// Changes the primitive states `outside`, which come as the mirror image of `cells.inside`. The flux
  /// through the face is that of the Riemann problem between the two. Returns the number of points at which a
  /// solve did not converge. May throw config::InputError, which ends the run.
  virtual int fill(const FaceCells& cells, amr::Columns outside) const = 0;
};

/// A value of the key `type` in a list inside `boundaries`.
struct BoundaryType {
  config::Schema schema{};  ///< Its name is the type's. Mark a key `driven` to let it vary in time.
  std::function<std::unique_ptr<Boundary>(const config::Section& list, int dimensions)> make{};
};

/// `pressure` and `velocity`. Append your own, and pass the list to Case. `inflow` is always there.
std::vector<BoundaryType> standard_boundaries();

}  // namespace ghostwave::coupling
