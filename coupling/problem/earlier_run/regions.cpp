#include "coupling/problem/earlier_run/regions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "amr/files/file_error.hpp"
#include "coupling/problem/earlier_run/averager.hpp"
#include "coupling/problem/earlier_run/survey.hpp"
#include "coupling/problem/spherical.hpp"

namespace ghostwave::coupling::earlier {
namespace {

constexpr double notable_fragments = 1e-4;  ///< Of a material's volume: a tenth of what a remap may lose.

int index_of(const std::string& name, const Problem& problem, const config::Section& entry) {
  const auto found = std::ranges::find(problem.materials, name, &Material::name);
  if (found == problem.materials.end())
    entry.refuse("from_run", fmt::format("the earlier run has a material '{}', which this case lacks", name));
  if (problem.grid.base.spherical && found->participant) require_spherical(*found, entry);
  return static_cast<int>(found - problem.materials.begin());
}

Shape overlap_of(const Shape& first, const Shape& second) {
  return {
      .distance =
          [=](const amr::Point& point) { return std::max(first.distance(point), second.distance(point)); },
      .thickness = std::min(first.thickness, second.thickness)};
}

Shape placed(const Shape& shape, const Placement& placement) {
  return {.distance = [=](const amr::Point& point) { return shape.distance(placement.position(point)); },
          .thickness = shape.thickness};
}

Shape outside_all(const std::vector<Presence>& present) {
  const auto distance = [present](const amr::Point& point) {
    double nearest = HUGE_VAL;
    for (const Presence& one : present) nearest = std::min(nearest, one.shape.distance(point));
    return -nearest;
  };
  return {.distance = distance, .thickness = HUGE_VAL};
}

Region material_region(const Source& source, const Presence& presence, const config::Section& entry,
                       int dimensions) {
  Region region{.shape = placed(presence.shape, source.placement),
                .state = [source](const amr::Point& point,
                                  std::span<double> primitive) { average(source, point, {}, primitive); },
                .name = entry.name(),
                .mean = [source](const amr::Point& centre, const amr::Point& size,
                                 std::span<double> primitive) { average(source, centre, size, primitive); }};
  const Material& material = source.cells->material(source.material);
  if (material.traits.rigid) {
    region.state = material.participant->read_state(entry, dimensions);
    region.mean = nullptr;
  } else if (source.cells->file().has("fill_0")) {
    region.fraction = std::bind_front(average_fill, source);
  }
  if (material.is_mixture() && !source.cells->file().has(inert_mass_field)) {
    entry.refuse("from_run",
                 fmt::format("'{}' is a mixture, but the field file has no {}; repeat the earlier "
                             "run with this release and the same model",
                             material.name, inert_mass_field));
  }
  if (presence.fragments > notable_fragments) {
    region.warnings.push_back(
        fmt::format("in region '{}', {:.2g}% of '{}' lies in fragments whose state the field file lacks; "
                    "they take that of the nearest cell that it shows",
                    entry.name(), 100 * presence.fragments, material.name));
  }
  return region;
}

std::vector<Region> regions_in(const amr::SavedFields& file, const config::Section& entry, const Shape& shape,
                               const Problem& problem) {
  const Placement placement(file.geometry(0), problem.grid.base, entry);
  const std::vector<std::string> names = file.labels("material_");
  const std::vector<Presence> present = survey(file, static_cast<int>(names.size()));
  if (present.empty()) entry.refuse("from_run", "the earlier run holds no material");
  std::vector<Material> materials(names.size());
  for (const Presence& one : present)
    materials[one.material] = problem.materials[index_of(names[one.material], problem, entry)];
  const auto cells = std::make_shared<const Cells>(file, materials, entry);

  std::vector<Region> regions;
  if (!std::isinf(present.front().shape.distance(present.front().found_at)))
    regions.push_back({.shape = placed(outside_all(present), placement), .name = entry.name()});
  for (const Presence& one : present) {
    regions.push_back(material_region({cells, placement, one.material, one.found_at}, one, entry,
                                      problem.grid.base.dimensions));
    regions.back().material = index_of(names[one.material], problem, entry);
  }

  const Shape footprint = placement.footprint();
  for (Region& region : regions) {
    region.cover = overlap_of(shape, footprint);
    region.shape = overlap_of(region.shape, region.cover);
  }
  const amr::Point& corner = problem.grid.base.lower;
  if (problem.regions.empty() && std::isinf(shape.distance(corner)) &&
      !std::isinf(footprint.distance(corner))) {
    regions.back().warnings.push_back(fmt::format(
        "the earlier run of region '{}' covers only part of the grid, and no region before it fills the rest",
        entry.name()));
  }
  return regions;
}

}  // namespace

std::vector<config::Key> region_keys() {
  return {{.name = "from_run",
           .meaning = "In place of a material and a state: a field file, or a results folder for its last.",
           .kind = config::Kind::path,
           .optional = true},
          {.name = "origin",
           .meaning = "With from_run: where the earlier run's origin lies (default: 0).",
           .kind = config::Kind::reals,
           .unit = "m",
           .optional = true},
          {.name = "axis",
           .meaning = "With from_run, in 3D: the direction of the earlier run's axis (default: y).",
           .kind = config::Kind::text,
           .optional = true,
           .choices = {"x", "y", "z"}}};
}

std::filesystem::path find_field_file(const config::Section& entry) {
  std::filesystem::path path = entry.path("from_run");
  std::error_code error;
  if (!std::filesystem::exists(path, error))
    entry.refuse("from_run", fmt::format("there is no file or folder {}", path.string()));
  if (std::filesystem::is_regular_file(path, error)) return path;
  std::string last;
  for (const auto& item : std::filesystem::directory_iterator(path, error)) {
    const std::string name = item.path().filename().string();
    if (name.starts_with("fields_") && name.ends_with(".hdf") &&
        name.find_first_not_of("0123456789", name.find('_') + 1) == name.rfind('.') &&
        std::pair(name.size(), name) > std::pair(last.size(), last)) {
      last = name;
    }
  }
  if (last.empty()) entry.refuse("from_run", fmt::format("{} holds no field file", path.string()));
  return path / last;
}

std::vector<Region> read_regions(const config::Section& entry, const Shape& shape, const Problem& problem) {
  const std::filesystem::path path = find_field_file(entry);
  try {
    return regions_in(amr::SavedFields(path), entry, shape, problem);
  } catch (const amr::FileError& error) {
    entry.refuse("from_run", fmt::format("cannot read {}: {}", path.string(), error.what()));
  }
}

}  // namespace ghostwave::coupling::earlier
