// Internal.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "orchestrator/commands/bench/trial.hpp"

namespace ghostwave::commands {

/// The rows of `bench` that are ratios of two costs. Each is printed, and kept under "coupled" in the JSON.
class CoupledBench {
 public:
  CoupledBench(const TrialGround& ground, bool quick, nlohmann::json& json)
      : ground_(ground), quick_(quick), json_(json) {}

  /// Speed and memory on the shipped coupled cases, over those of another build.
  void against(const std::filesystem::path& program) const;
  /// The cost of a steel body in air, over that of each alone.
  void body_in_air() const;
  void two_threads() const;
  /// One rank's planning among 4096 ranks, over that among 64. MPI must have started.
  void planning() const;

 private:
  /// To the time `end`, or with null to the case's own.
  std::optional<Trial> run(const std::string& name, const char* end, const Crew& crew = {},
                           std::vector<std::string> overrides = {}) const;
  void note(const std::string& name, const std::string& meaning, double ratio) const;

  const TrialGround& ground_;
  bool quick_;
  nlohmann::json& json_;
};

}  // namespace ghostwave::commands
