// The steady plane detonation: Chapman-Jouguet theory and the structure of Zel'dovich, von Neumann and Döring
// (Fickett and Davis, Detonation, chapter 2). Velocities are in the frame of the unburnt fluid.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "coupling/participant.hpp"

namespace ghostwave::fluid {

/// Whether a material is a fluid that reacts.
bool reacts(const coupling::Participant& material);

class Detonation {
 public:
  /// A state behind a steady front.
  struct Shocked {
    double front_speed = 0;
    coupling::field::Values fields{};
  };
  struct ProfilePoint {
    double distance = 0;  ///< Behind the shock.
    double time = 0;      ///< Since the shock passed this particle.
    coupling::field::Values fields{};
  };

  /// The wave that runs into a primitive state. Precondition: `reacts(material)`.
  /// Throws std::domain_error if that state cannot detonate.
  Detonation(const coupling::Participant& material, std::span<const double> primitive);

  [[nodiscard]] const coupling::field::Values& ahead() const;
  [[nodiscard]] const Shocked& chapman_jouguet() const;

  /// The unburnt state behind a shock, and the burnt state on the strong branch. Neither may be slower than
  /// the Chapman-Jouguet wave.
  [[nodiscard]] Shocked von_neumann(double front_speed) const;
  [[nodiscard]] Shocked burnt(double front_speed) const;

  /// Points of the two Hugoniots. The burnt one starts at the pressure of an explosion at constant volume.
  [[nodiscard]] Shocked unburnt_hugoniot(double pressure) const;
  [[nodiscard]] Shocked burnt_hugoniot(double pressure) const;
  [[nodiscard]] double explosion_pressure() const;

  /// From the shock until a millionth of the reactant is left, or the reaction stalls.
  [[nodiscard]] std::vector<ProfilePoint> profile(double front_speed) const;

 private:
  class Theory;
  std::shared_ptr<const Theory> theory_;
};

}  // namespace ghostwave::fluid
