// Internal.
#pragma once

#include <chrono>

#include "orchestrator/simulation.hpp"

namespace ghostwave::output {

/// Shows on standard error how far a run has come and how long is left: as one bar on a terminal, and
/// otherwise as a line for each tenth of the run or each half minute.
class Progress {
 public:
  Progress(const Setup& setup, const Simulation& simulation, bool visible);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(const Simulation& simulation);

 private:
  struct Reading {
    std::chrono::steady_clock::time_point when{};
    double fraction = 0;
  };
  [[nodiscard]] Reading read(const Simulation& simulation) const;

  const Setup& setup_;
  bool visible_;
  bool terminal_;
  Reading shown_;
  Reading older_;  ///< The pace is taken from here on. It moves up, since steps slow down as the grid grows.
  Reading newer_;
};

}  // namespace ghostwave::output
