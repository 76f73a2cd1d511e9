// Internal. Reads the grid at points and along lines.
#pragma once

#include "coupling/scheme/scheme.hpp"
#include "coupling/scheme/storage.hpp"
#include "orchestrator/results.hpp"
#include "orchestrator/sampling/extremes.hpp"

namespace ghostwave {

/// The finest tile over a point.
struct Place {
  int level = 0;
  int tile = 0;
  amr::Index cell{};
  bool operator==(const Place&) const = default;
};
Place locate(const amr::Hierarchy& hierarchy, const amr::Point& point);

/// The material of a cell of this rank, or coupling::vacuum.
int material_at(const coupling::Problem& problem, const amr::Hierarchy& hierarchy, const Place& place);

/// In a cut cell, the material behind whose plane a point lies. Vacuum if there is none, or the cell is not
/// cut. The halos must be filled.
int find_material_at_point(const coupling::Scheme& scheme, const Place& place, const amr::Point& point);

/// The state of empty space.
Sample vacuum_sample(double time, const amr::Point& position);

/// Collective. Passes the finest cells that a line crosses to `consume`, in order and in batches of bounded
/// size. Every rank gets every batch. `hierarchy` is Scheme::project_to_grid.
void sample_line(const coupling::Scheme& scheme, const amr::Hierarchy& hierarchy, const amr::Point& from,
                 const amr::Point& to, const Extremes* extremes,
                 const std::function<void(std::span<const Sample>)>& consume);

}  // namespace ghostwave
