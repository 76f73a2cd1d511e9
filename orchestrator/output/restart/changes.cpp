#include "orchestrator/output/restart/changes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "amr/levels/layout.hpp"
#include "config/reading/document.hpp"
#include "orchestrator/output/migration/checkpoints.hpp"
#include "orchestrator/sampling/extremes.hpp"
#include "orchestrator/sampling/gauges.hpp"

namespace ghostwave::output {
namespace {

using nlohmann::json;

/// Each gauge of a resolved case, as its name and the text of its keys.
std::vector<json> gauges_in(const std::string& case_xml) {
  config::Faults faults;
  const config::Item root = config::parse_xml(case_xml, "the checkpoint's case", faults);
  const config::Item* output = root.find("output");
  const config::Item* list = output != nullptr ? output->find("gauges") : nullptr;
  std::vector<json> gauges;
  if (list == nullptr) return gauges;
  for (const config::Item& gauge : list->items) {
    json& keys = gauges.emplace_back()[gauge.name];
    for (const config::Item& key : gauge.items) keys[key.name] = key.value;
  }
  return gauges;
}

/// A gauge that is as it was goes on from its last reading. Any other starts where the case puts it.
json refit_gauges(const json& readings, const std::string& saved_case_xml, const Case& description) {
  const std::vector<json> saved = gauges_in(saved_case_xml);
  const json unread{
      {"position", amr::Point{}}, {"material", Gauges::unread}, {"values", coupling::field::Values{}}};
  json fitted = json::array();
  for (const json& gauge : gauges_in(description.parameters().to_xml())) {
    const auto same = std::ranges::find(saved, gauge);
    fitted.push_back(same == saved.end() ? unread : readings.at(same - saved.begin()));
  }
  return fitted;
}

/// Keeps the levels that both grids have. The case's others start empty, for regridding to fill.
std::vector<amr::Piece> refit_levels(json& header, const coupling::Problem& problem) {
  amr::GridPlan saved = problem.grid;
  header.at("storage").at("ratios").get_to(saved.ratios);
  const std::vector<int>& ratios = problem.grid.ratios;
  if (saved.ratios == ratios) return {};
  if (problem.has_interfaces) {
    throw std::invalid_argument(fmt::format(
        "grid.refinement is {{{}}} in the checkpoint and {{{}}} in the case, and interfaces cannot "
        "move to another level",
        fmt::join(saved.ratios, ", "), fmt::join(ratios, ", ")));
  }
  const int kept = 1 + static_cast<int>(std::ranges::mismatch(ratios, saved.ratios).in1 - ratios.begin());
  const coupling::Material& material = problem.materials[problem.regions.back().material];
  const int variables = material.variables() + coupling::memory_planes(material.patches);
  json& levels = header.at("levels");
  json& steps = header.at("level_steps");
  std::vector<amr::Piece> dropped;
  for (int level = kept; level < saved.levels(); ++level) {
    const amr::Lattice lattice = amr::lattice_of(saved, level);
    const auto drop = [&](int count) {
      for (const json& slot : levels.at(level).at("slots"))
        dropped.push_back({.box = lattice.box(slot.get<amr::Index>()), .variables = count});
    };
    drop(variables);
    if (header.value("extremes", false)) drop(Extremes::variables);
  }
  levels.erase(levels.begin() + kept, levels.end());
  steps.erase(steps.begin() + kept, steps.end());
  while (std::ssize(levels) < problem.grid.levels()) {
    levels.push_back(
        {{"slots", json::array()}, {"holds", std::vector<std::vector<bool>>(problem.materials.size())}});
    steps.push_back(0);
  }
  header["storage"]["ratios"] = ratios;
  return dropped;
}

}  // namespace

Refitted refit(const std::string& header, const std::string& saved_case_xml, const Case& description) {
  try {
    json parsed = json::parse(header);
    // The default size of a tile depends on the refinement.
    const int tile = parsed.at("storage").at("tile");
    if (tile < 8 || tile > amr::largest_tile) throw std::invalid_argument("its size of tile is damaged");
    if (parsed.at("levels").size() != parsed.at("storage").at("ratios").size() + 1 ||
        parsed.at("levels").size() != parsed.at("level_steps").size()) {
      throw std::invalid_argument("its list of levels is damaged");
    }
    Refitted fitted{.description = description.with_tile(tile)};
    upgrade_header(parsed, fitted.description.setup().problem);
    parsed["gauges"] = refit_gauges(parsed.at("gauges"), saved_case_xml, description);
    fitted.dropped = refit_levels(parsed, fitted.description.setup().problem);
    fitted.header = parsed.dump();
    return fitted;
  } catch (const json::exception& error) {
    throw std::invalid_argument(std::string("its header is damaged: ") + error.what());
  }
}

}  // namespace ghostwave::output
