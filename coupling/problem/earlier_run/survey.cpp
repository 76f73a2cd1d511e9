#include "coupling/problem/earlier_run/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "amr/files/file_error.hpp"
#include "amr/grid/view.hpp"
#include "coupling/shapes/contour.hpp"
#include "coupling/shapes/faceted_shape.hpp"

namespace ghostwave::coupling::earlier {
namespace {

/// In cells. No surface comes within a cell whose level set is beyond this.
constexpr double clear_of_surface = 2;

amr::Index cell_in(const amr::SavedFields::Tile& tile, std::size_t offset) {
  return amr::View{.box = tile.box}.cell_at(static_cast<std::ptrdiff_t>(offset));
}

/// One material's level set on all levels, in cells.
class SavedLevelSet {
 public:
  SavedLevelSet(const amr::SavedFields& file, int material)
      : file_(file), finest_(file.geometry(file.levels() - 1)), material_(material) {
    const double cell =
        *std::min_element(finest_.spacing.begin(), finest_.spacing.begin() + finest_.dimensions);
    for (int tile = 0; tile < std::ssize(file.tiles()); ++tile) {
      tiles_.push_back(file.read(tile, fmt::format("level_set_{}", material)));
      for (double& value : tiles_.back()) value /= cell;
    }
  }

  /// Multilinear between the centres of the finest cells.
  [[nodiscard]] bool holds(const amr::Point& point) const {
    if (const double own = in_cell(point); std::abs(own) > clear_of_surface) return own < 0;
    double sum = 0;
    for (int corner = 0; corner < 1 << finest_.dimensions; ++corner) {
      amr::Point centre{};
      double weight = 1;
      for (int axis = 0; axis < finest_.dimensions; ++axis) {
        const double place = (point[axis] - finest_.lower[axis]) / finest_.spacing[axis] - 0.5;
        const int index = static_cast<int>(std::floor(place)) + corner / (1 << axis) % 2;
        centre[axis] = finest_.centre(axis, index);
        weight *= 1 - std::abs(place - index);
      }
      sum += weight * in_cell(centre);
    }
    return sum <= 0;
  }

  [[nodiscard]] double fragments() const {
    const std::string name = fmt::format("fill_{}", material_);
    if (!file_.has(name)) return 0;
    double whole = 0;
    double scattered = 0;
    for (int index = 0; index < std::ssize(tiles_); ++index) {
      const amr::SavedFields::Tile& tile = file_.tiles()[index];
      const std::vector<double> fills = file_.read(index, name);
      for (std::size_t at = 0; at < fills.size(); ++at) {
        const double volume = fills[at] * file_.geometry(tile.level).volume(cell_in(tile, at)[0]);
        if (tile.level == 0) whole += volume;
        if (volume > 0 && tile.level + 1 == file_.levels() && is_isolated(index, at)) scattered += volume;
      }
    }
    return scattered / whole;
  }

 private:
  /// Whether neither a cell of the finest level nor any beside it shows the material.
  [[nodiscard]] bool is_isolated(int tile, std::size_t at) const {
    bool is_shown = tiles_[tile][at] <= 0;
    if (is_shown) return false;
    amr::for_each_cell(
        amr::single_cell(cell_in(file_.tiles()[tile], at)).grown(1, finest_.dimensions),
        [&](const amr::Index& cell) { is_shown = is_shown || in_cell(finest_.centre(cell)) <= 0; });
    return !is_shown;
  }

  [[nodiscard]] double in_cell(const amr::Point& point) const {
    const amr::SavedFields::Place place = file_.locate(point);
    return tiles_[place.tile][place.offset];
  }

  const amr::SavedFields& file_;
  const amr::Geometry& finest_;
  int material_;
  std::vector<std::vector<double>> tiles_;
};

/// The centre of a cell of each material, on the finest level that has it.
std::vector<std::optional<amr::Point>> find_materials(const amr::SavedFields& file, int materials) {
  std::vector<std::optional<amr::Point>> found(materials);
  for (int index = static_cast<int>(file.tiles().size()) - 1; index >= 0; --index) {
    const amr::SavedFields::Tile& tile = file.tiles()[index];
    const std::vector<double> indices = file.read(index, "material");
    for (std::size_t at = 0; at < indices.size(); ++at) {
      if (indices[at] == -1) continue;
      if (!(indices[at] >= 0 && indices[at] < materials)) throw amr::FileError("its materials are damaged");
      std::optional<amr::Point>& place = found[static_cast<int>(indices[at])];
      if (place) continue;
      const amr::Point centre = file.geometry(tile.level).centre(cell_in(tile, at));
      if (file.locate(centre).tile == index) place = centre;
    }
  }
  return found;
}

}  // namespace

std::vector<Presence> survey(const amr::SavedFields& file, int materials) {
  const std::vector<std::optional<amr::Point>> places = find_materials(file, materials);
  std::vector<Presence> present;
  for (int material = 0; material < materials; ++material) {
    const std::optional<amr::Point>& place = places[material];
    if (!place) continue;
    if (!file.has("level_set_0")) return {{material, *place, shapes::everywhere()}};
    const SavedLevelSet level_set(file, material);
    const std::optional<Shape> shape = shapes::contoured_shape(
        [&](const amr::Point& point) { return level_set.holds(point); }, file.geometry(file.levels() - 1), 1);
    if (!shape) throw amr::FileError(fmt::format("its material {} is too thin to trace", material));
    present.push_back({material, *place, *shape, level_set.fragments()});
  }
  return present;
}

}  // namespace ghostwave::coupling::earlier
