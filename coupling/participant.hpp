// The one interface between a material's physics and the rest of ghostwave.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "amr/grid/variable.hpp"
#include "amr/kernel/tile_step.hpp"
#include "config/section.hpp"
#include "coupling/exact/exact_waves.hpp"
#include "coupling/fields.hpp"

namespace ghostwave::coupling {

/// What a material shows at its surface, as columns. Vectors are in the grid's frame.
namespace side {
enum Column : int {
  traction = 0,      ///< Three columns: stress times the outward normal; -p n in a fluid.
  impedance = 3,     ///< Nine, by rows: d(traction)/d(velocity) along the wave curve; ρ c n nᵀ in a fluid.
  sound_speed = 12,  ///< The fastest wave along the normal, relative to the material.
  /// One for each of Traits::interventions: 1 where it happened. They come filled with zeros.
  intervened = 13,
  count = intervened + amr::most_interventions,
};
}  // namespace side

/// Where a stored state holds its mass, momentum and energy in a unit volume.
struct Conserved {
  std::vector<int> masses{};  ///< The density is their sum.
  int momentum = 0;           ///< The first of three.
  int energy = 0;             ///< Internal, kinetic and chemical.
  std::vector<int> parts{};   ///< Parts of the first mass, which grow and shrink with it.
};

struct Traits {
  std::vector<amr::Variable> variables{};  ///< The stored state.
  bool solid = false;                      ///< It carries shear and tension.
  int sensors = 0;                         ///< The number of columns that `sense` writes.
  bool can_fail = false;                   ///< It cracks, which `level_set` cannot follow.

  /// The names of the clamps and unconverged solves that `advance` and `respond` count, in lower case.
  std::vector<std::string> interventions{};

  /// Without it, a case that has this material runs by `level_set`, which does not conserve. With it,
  /// `advance` must fill TileStep::record and the taps, as amr::advance_tile does.
  std::optional<Conserved> conserved{};

  /// Its `advance` heeds Geometry::spherical, as through Metric::sphere. Without it, such a grid is refused.
  bool spherical = false;
  bool rigid = false;  ///< Internal. Only the model `rigid` sets it.

  /// The names of the fields that `report` writes. They follow the others in field, line and gauge files, and
  /// materials that give the same name share a column.
  std::vector<std::string> outputs{};
};

/// Writes the primitive state at a position. Throws config::InputError if that state is not physical.
using InitialState = std::function<void(const amr::Point& position, std::span<double> primitive)>;

/// What the field file of an earlier run tells of one state.
struct Recollection {
  field::Values fields{};         ///< If the total energy is NaN, the pressure decides it.
  double last_mass_share = 0;     ///< The part of the mass that the last of several Conserved::masses holds.
  std::vector<double> outputs{};  ///< The fields that the material declares. NaN where the file has none.
};

/// One material. It holds parameters and no grid data, so every call is const and works on a tile or a batch.
///
/// A state has two forms with the same number of variables. The stored form lives on the grid. The primitive
/// form starts with the three components of velocity, and any weighted mean of physical primitive states is
/// physical.
class Participant {
 public:
  virtual ~Participant() = default;

  [[nodiscard]] virtual Traits traits() const = 0;

  /// Reads the state that a region gives this material.
  [[nodiscard]] virtual InitialState read_state(const config::Section& region, int dimensions) const = 0;

  virtual void to_primitive(amr::ConstColumns stored, amr::Columns primitive) const = 0;
  virtual void to_stored(amr::ConstColumns primitive, amr::Columns stored) const = 0;

  /// Writes 1 for each physical state and 0 for any other.
  virtual void check(amr::ConstColumns stored, double* physical) const = 0;

  /// Writes every field::Column, with NaN where one does not apply.
  virtual void observe(amr::ConstColumns stored, amr::Columns fields) const = 0;

  /// `speeds` come filled with the states' sound speeds. A material whose scheme carries signals faster than
  /// sound raises them, so that the first step is short enough.
  virtual void raise_signal_speeds(amr::ConstColumns /*stored*/, double* /*speeds*/) const {}

  /// Writes pure numbers, scaled so that a jump of 1 between neighbouring cells deserves a finer grid.
  virtual void sense(amr::ConstColumns stored, amr::Columns sensors) const = 0;

  /// Advances one tile, sources included. A step with dt = 0 is never asked for.
  [[nodiscard]] virtual amr::StepReport advance(const amr::TileStep& step) const = 0;

  /// The material's half of the mixed Riemann problem: the primitive `star` state left behind when its
  /// surface, of outward unit `normal`, changes velocity by `kick`, and that state's side::Column values. No
  /// kick returns the state itself. Any kick gives a physical state; a fluid ignores the tangential part.
  virtual void respond(amr::ConstColumns primitive, amr::ConstColumns normal, amr::ConstColumns kick,
                       amr::Columns star, amr::Columns sides) const = 0;

  /// Strains primitive states, with no change of entropy or velocity, so that their stress changes by six
  /// columns in the order of field::stress_xx. Without it, a fluid does not rest under gravity.
  virtual void load(amr::ConstColumns /*stress_change*/, amr::Columns /*primitive*/) const {}

  /// The reverse of `observe`: writes the primitive state that shows these fields. False if there is none.
  /// A material that leaves this out cannot start from an earlier run.
  [[nodiscard]] virtual bool recall(const Recollection& /*earlier*/, std::span<double> /*primitive*/) const {
    return false;
  }

  /// Writes a column for each of Traits::outputs.
  virtual void report(amr::ConstColumns /*stored*/, amr::Columns /*outputs*/) const {}

  /// The exact waves that run into this state toward -x (`direction` -1) or +x (+1); null if none are known.
  [[nodiscard]] virtual std::unique_ptr<ExactWaves> exact_waves(std::span<const double> /*primitive*/,
                                                                int /*direction*/) const {
    return nullptr;
  }
};

/// A value of a material's `model` key.
struct Model {
  config::Schema schema{};  ///< Its name is the model's; its keys and lists are the material's.

  /// What a region may say about the material. Models share these by name, so all are `optional`, and
  /// `read_state` supplies defaults and refuses omissions. `velocity` is declared here by every model.
  std::vector<config::Key> state_keys{};

  std::function<std::unique_ptr<Participant>(const config::Section& material)> make{};
};

/// The `velocity` key of a region.
config::Key velocity_key();

/// A region's velocity: zero if it has none, and padded with zeros to three components.
std::array<config::Expression, 3> read_velocity(const config::Section& region, int dimensions);

}  // namespace ghostwave::coupling
