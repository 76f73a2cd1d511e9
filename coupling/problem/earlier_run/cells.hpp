// Internal. The cells of an earlier run, as the present case's materials.
#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "amr/files/saved_fields.hpp"
#include "coupling/problem/earlier_run/contents.hpp"

namespace ghostwave::coupling::earlier {

/// The field that a mixture adds to field files, since its volume fraction does not tell how its mass is
/// split.
inline constexpr const char* inert_mass_field = "inert_mass_fraction";
inline constexpr const char* energy_field = "total_energy";

/// Reads tiles as they are asked for, and keeps the latest. Threads may share it.
class Cells {
 public:
  struct Tile {
    std::vector<double> materials{};   ///< The earlier run's index in each cell, or `vacuum`.
    std::vector<Contents> contents{};  ///< Of no meaning in vacuum.
    std::vector<std::vector<double>>
        fills{};  ///< For each of the earlier run's materials, if the file has them.
  };

  /// `materials` are the present ones, in the earlier run's order.
  Cells(amr::SavedFields file, std::vector<Material> materials, config::Section region)
      : file_(std::move(file)), materials_(std::move(materials)), region_(std::move(region)) {}

  [[nodiscard]] const amr::SavedFields& file() const { return file_; }
  [[nodiscard]] const Material& material(int index) const { return materials_[index]; }
  [[nodiscard]] const config::Section& region() const { return region_; }

  /// Throws config::InputError if the tile is damaged, or holds a state that its material cannot have.
  [[nodiscard]] std::shared_ptr<const Tile> tile(int index) const;

 private:
  [[nodiscard]] Tile read(int index) const;

  amr::SavedFields file_;
  std::vector<Material> materials_;
  config::Section region_;
  mutable std::mutex mutex_;
  mutable std::list<std::pair<int, std::shared_ptr<const Tile>>> kept_;  ///< The latest first.
  mutable long long kept_cells_ = 0;
};

}  // namespace ghostwave::coupling::earlier
