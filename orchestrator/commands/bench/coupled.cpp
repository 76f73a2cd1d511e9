#include "orchestrator/commands/bench/coupled.hpp"

#include <fmt/format.h>

#include <array>
#include <iostream>
#include <nlohmann/json.hpp>

#include "orchestrator/commands/bench/planning.hpp"

namespace ghostwave::commands {

std::optional<Trial> CoupledBench::run(const std::string& name, const char* end, const Crew& crew,
                                       std::vector<std::string> overrides) const {
  if (end != nullptr) overrides.push_back(fmt::format("time.end={}", end));
  if (quick_) overrides.emplace_back("time.max_steps=2");
  auto trial = ground_.run(name, overrides, crew);
  if (!trial) json_["failed"].push_back(name);
  return trial;
}

void CoupledBench::note(const std::string& name, const std::string& meaning, double ratio) const {
  std::cerr << fmt::format("{}{:<22}{:>8.2f}  {}\n", json_.contains("coupled") ? "" : "\n", name, ratio,
                           meaning);
  json_["coupled"][name] = ratio;
}

void CoupledBench::against(const std::filesystem::path& program) const {
  // The start of each case, long enough for the impact to be under way.
  constexpr std::array<std::array<const char*, 2>, 4> cases{
      {{"water_tank", "4 us"}, {"fuel_tank", "0.2 ms"}, {"copper_can", "6 us"}, {"howell_ball", "1 us"}}};
  for (const auto& [name, end] : cases) {
    const auto ours = run(name, end);
    const auto theirs = run(name, end, {.program = std::filesystem::absolute(program)});
    if (!ours || !theirs) continue;
    note(fmt::format("{}_speed", name), "times as fast as the other build, on one core",
         (ours->time / ours->stepping_seconds) / (theirs->time / theirs->stepping_seconds));
    note(fmt::format("{}_memory", name), "times its peak memory for each stored cell",
         (ours->peak_rank_bytes / ours->cells) / (theirs->peak_rank_bytes / theirs->cells));
  }
}

void CoupledBench::body_in_air() const {
  const auto both = run("body_in_air", nullptr);
  const auto air = run("air_alone", nullptr);
  const auto body = run("body_alone", nullptr);
  if (!both || !air || !body) return;
  const double alone = air->stepping_seconds + body->stepping_seconds;
  note("body_in_air", "times the cost of the air alone plus the body alone", both->stepping_seconds / alone);
}

void CoupledBench::two_threads() const {
  const auto one = run("copper_can", "6 us");
  const auto two = run("copper_can", "6 us", {.threads = 2});
  if (!one || !two) return;
  note("two_threads", "times as fast as one, on copper_can", one->stepping_seconds / two->stepping_seconds);
}

void CoupledBench::planning() const {
  const int few = quick_ ? 1 : 4;  // Ranks along each axis.
  const double among_few = planning_seconds(few);
  note("planning", "times as long for one rank, with 64 times the ranks",
       planning_seconds(4 * few) / among_few);
}

}  // namespace ghostwave::commands
