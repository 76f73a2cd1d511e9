#include "amr/files/saved_fields.hpp"

#include <algorithm>
#include <cmath>

#include "amr/files/file_error.hpp"
#include "amr/files/hdf5/hdf5.hpp"
#include "amr/grid/view.hpp"

namespace ghostwave::amr {
namespace {

constexpr int most_saved_cells = 1 << 28;  ///< Along an axis, as for any grid.

std::string level_name(int level) { return "Level" + std::to_string(level); }

std::string cell_data(int level) { return "VTKHDF/" + level_name(level) + "/CellData"; }

void require_sound(bool sound, const std::string& what) {
  if (!sound) throw FileError(what + " damaged");
}

/// VTK's boxes include their upper corner.
std::vector<Box> read_boxes(const hdf5::Group& level) {
  const hdf5::Dataset table = level.dataset("AMRBox");
  require_sound(table.size() > 0 && table.size() % 6 == 0 && table.size() < most_saved_cells,
                "its tiles are");
  std::vector<int> corners(table.size());
  table.read<int>(0, corners);
  std::vector<Box> boxes(corners.size() / 6);
  auto corner = corners.begin();
  for (Box& box : boxes) {
    for (int axis = 0; axis < 3; ++axis, corner += 2) {
      require_sound(corner[0] >= 0 && corner[1] >= corner[0] && corner[1] < most_saved_cells &&
                        corner[1] - corner[0] < largest_tile,
                    "its tiles are");
      box = box.with(axis, corner[0], corner[1] + 1);
    }
  }
  return boxes;
}

Index slot_holding(const Index& cell, const Index& tile_size) {
  return {cell[0] / tile_size[0], cell[1] / tile_size[1], cell[2] / tile_size[2]};
}

}  // namespace

SavedFields::SavedFields(const std::filesystem::path& file)
    : root_(std::make_shared<const hdf5::Group>(hdf5::read_file(file))) {
  if (!root_->has_member("ghostwave") || !root_->has_member("VTKHDF"))
    throw FileError("it is not a field file of ghostwave");
  const hdf5::Group notes = root_->group("ghostwave");
  const hdf5::Group vtk = root_->group("VTKHDF");
  const std::uint64_t dimensions = notes.integer_attribute("dimensions");
  require_sound(dimensions >= 1 && dimensions <= 3, "its grid is");
  const Geometry base{
      .dimensions = static_cast<int>(dimensions),
      .axisymmetric = notes.integer_attribute("axisymmetric") != 0,
      .lower = vtk.point_attribute("Origin"),
      .spherical = notes.has_attribute("spherical") && notes.integer_attribute("spherical") != 0};
  for (int level = 0; level == 0 || vtk.has_member(level_name(level)); ++level)
    add_level(vtk.group(level_name(level)), level == 0 ? base : levels_.back().geometry);
}

/// `geometry` is that of the level below, or else the part of this one's that the whole file shares.
void SavedFields::add_level(const hdf5::Group& group, Geometry geometry) {
  const std::vector<Box> boxes = read_boxes(group);
  const Point spacing = group.point_attribute("Spacing");
  if (levels_.empty()) {
    Box domain;
    for (const Box& box : boxes) domain = hull(domain, box);
    geometry.cells = domain.upper;
    for (int axis = 0; axis < geometry.dimensions; ++axis) {
      geometry.spacing[axis] = spacing[axis];
      require_sound(spacing[axis] > 0 && std::isfinite(geometry.upper(axis)), "its grid is");
    }
  } else {
    const double ratio = geometry.spacing[0] / spacing[0];
    require_sound((ratio == 1 || ratio == 2 || ratio == 4) &&
                      ratio * std::ranges::max(geometry.cells) <= most_saved_cells,
                  "its levels are");
    geometry = geometry.refined(static_cast<int>(ratio));
  }

  // Tiles lie on a lattice, and only the edge of the domain clips them.
  Level level{.geometry = geometry};
  for (const Box& box : boxes) {
    for (int axis = 0; axis < 3; ++axis) {
      const bool clipped = box.upper[axis] == geometry.cells[axis];
      if (!clipped) level.tile_size[axis] = std::max(level.tile_size[axis], box.size(axis));
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    const auto is_last = [&](const Box& box) { return box.upper[axis] == geometry.cells[axis]; };
    if (std::ranges::all_of(boxes, is_last)) level.tile_size[axis] = geometry.cells[axis];
  }
  long long cells = 0;
  for (const Box& box : boxes) {
    level.slots.emplace_back(slot_holding(box.lower, level.tile_size), static_cast<int>(tiles_.size()));
    tiles_.push_back({levels(), box, cells});
    cells += box.cells();
  }
  std::ranges::sort(level.slots);
  levels_.push_back(std::move(level));
}

std::vector<std::string> SavedFields::labels(const std::string& prefix) const {
  const hdf5::Group notes = root_->group("ghostwave");
  std::vector<std::string> texts;
  while (notes.has_attribute(prefix + std::to_string(texts.size())))
    texts.push_back(notes.text_attribute(prefix + std::to_string(texts.size())));
  return texts;
}

bool SavedFields::has(const std::string& field) const { return root_->group(cell_data(0)).has_member(field); }

std::vector<double> SavedFields::read(int tile, const std::string& field) const {
  std::vector<double> values(tiles_[tile].box.cells());
  root_->dataset(cell_data(tiles_[tile].level) + "/" + field).read<double>(tiles_[tile].first_cell, values);
  return values;
}

SavedFields::Place SavedFields::locate(const Point& point, int top) const {
  for (int index = top; index >= 0; --index) {
    const Level& level = levels_[index];
    const Index cell = level.geometry.cell_at(point);
    const auto found = std::ranges::lower_bound(level.slots, slot_holding(cell, level.tile_size), {},
                                                &std::pair<Index, int>::first);
    if (found == level.slots.end()) continue;
    const Box& box = tiles_[found->second].box;
    if (box.contains(cell)) return {found->second, cell, View{.box = box}.offset(cell)};
  }
  throw FileError("its tiles do not cover its grid");
}

}  // namespace ghostwave::amr
