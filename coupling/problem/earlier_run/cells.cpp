#include "coupling/problem/earlier_run/cells.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <string>

#include "amr/files/file_error.hpp"
#include "amr/grid/view.hpp"

namespace ghostwave::coupling::earlier {
namespace {

constexpr long long most_kept_cells = 1 << 20;  ///< About 230 MB, or 32 of the largest tiles.

/// A fill is the volume of a mass, which need not fit its cell exactly. Those of a cell with no vacuum are
/// scaled to.
std::vector<std::vector<double>> read_fills(const amr::SavedFields& file, int tile,
                                            std::size_t material_count) {
  constexpr double least_vacuum = 0.1;  // Between two materials.
  const amr::Geometry& finest = file.geometry(file.levels() - 1);
  const double half_diagonal = 0.5 * std::sqrt(finest.dimensions) * finest.spacing[0];
  std::vector<std::vector<double>> fills;
  std::vector<double> depths(file.tiles()[tile].box.cells(), 0);
  for (std::size_t material = 0; material < material_count; ++material) {
    fills.push_back(file.read(tile, fmt::format("fill_{}", material)));
    std::ranges::transform(file.read(tile, fmt::format("level_set_{}", material)), depths, depths.begin(),
                           [](double level, double depth) { return std::max(-level, depth); });
  }
  for (std::size_t at = 0; at < depths.size(); ++at) {
    double sum = 0;
    int count = 0;
    for (std::vector<double>& fill : fills) {
      sum += fill[at] = std::max(fill[at], 0.0);
      count += fill[at] > 0 ? 1 : 0;
    }
    const bool is_full = sum > 1 || (sum > 1 - least_vacuum && (count > 1 || depths[at] > half_diagonal));
    for (std::vector<double>& fill : fills) fill[at] /= is_full ? sum : 1;
  }
  return fills;
}

}  // namespace

std::shared_ptr<const Cells::Tile> Cells::tile(int index) const {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(kept_, index, [](const auto& entry) { return entry.first; });
  if (found != kept_.end()) {
    kept_.splice(kept_.begin(), kept_, found);
    return found->second;
  }
  for (; kept_cells_ > most_kept_cells; kept_.pop_back())
    kept_cells_ -= std::ssize(kept_.back().second->materials);
  try {
    kept_.emplace_front(index, std::make_shared<const Tile>(read(index)));
  } catch (const amr::FileError& error) {
    region_.refuse("from_run", fmt::format("cannot read the field file: {}", error.what()));
  }
  kept_cells_ += file_.tiles()[index].box.cells();
  return kept_.front().second;
}

Cells::Tile Cells::read(int index) const {
  const amr::SavedFields::Tile& saved = file_.tiles()[index];
  const auto count = static_cast<std::size_t>(saved.box.cells());
  const auto read_or = [&](const char* name, double absent) {
    return file_.has(name) ? file_.read(index, name) : std::vector(count, absent);
  };
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  std::vector<std::vector<double>> columns;
  columns.reserve(field::written + 1);
  for (const std::string_view name : field::names) columns.push_back(file_.read(index, std::string(name)));
  columns.push_back(read_or(energy_field, unknown));
  const std::vector<double> shares = read_or(inert_mass_field, unknown);
  const std::vector<double> covered = read_or("covered", 0);
  std::map<std::string, std::vector<double>> declared;

  Tile tile{.materials = file_.read(index, "material"), .contents = std::vector<Contents>(count)};
  if (file_.has("fill_0")) tile.fills = read_fills(file_, index, materials_.size());
  for (std::size_t at = 0; at < count; ++at) {
    if (tile.materials[at] == vacuum) continue;
    const Material& material = materials_[static_cast<int>(tile.materials[at])];
    if (material.traits.rigid) continue;
    Recollection cell{.last_mass_share = std::isnan(shares[at]) ? 0 : shares[at]};
    for (std::size_t column = 0; column < columns.size(); ++column) cell.fields[column] = columns[column][at];
    for (const std::string& name : material.traits.outputs) {
      if (!declared.contains(name)) declared[name] = read_or(name.c_str(), unknown);
      cell.outputs.push_back(declared[name][at]);
    }
    const std::optional<Contents> contents =
        material.participant ? contents_of(material, cell) : std::nullopt;
    if (contents) {
      tile.contents[at] = *contents;
    } else if (covered[at] != 0) {
      tile.materials[at] = vacuum;  // A mean under a finer level need not be a state.
    } else {
      const amr::Index place = amr::View{.box = saved.box}.cell_at(static_cast<std::ptrdiff_t>(at));
      region_.refuse(
          "from_run",
          fmt::format("'{}' cannot have the state that the earlier run has at ({:g}): a density of "
                      "{:g} kg/m³ at {:g} Pa; check that its model is the same",
                      material.name, fmt::join(file_.geometry(saved.level).centre(place), ", "),
                      cell.fields[field::density], cell.fields[field::pressure]));
    }
  }
  return tile;
}

}  // namespace ghostwave::coupling::earlier
