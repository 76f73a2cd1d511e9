// Internal.
#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "amr/grid/geometry.hpp"

namespace ghostwave::amr {

struct IndexHash {
  std::size_t operator()(const Index& index) const {
    const auto mix = [](std::uint64_t seed, int value) {
      return (seed + static_cast<std::uint32_t>(value)) * 0x9E3779B97F4A7C15ULL;
    };
    return mix(mix(mix(0, index[2]), index[1]), index[0]) >> 16U;
  }
};
using SlotSet = std::unordered_set<Index, IndexHash>;

/// The places, called slots, where a level may have a tile: equal cubes, clipped at the domain's edge.
struct Lattice {
  Geometry geometry{};
  int tile = 0;

  [[nodiscard]] Box slots() const { return geometry.domain().coarsened(tile, geometry.dimensions); }
  [[nodiscard]] Box box(const Index& slot) const {
    return intersection(single_cell(slot).refined(tile, geometry.dimensions), geometry.domain());
  }
  [[nodiscard]] Index slot_of(const Index& cell) const {
    return {cell[0] / tile, cell[1] / tile, cell[2] / tile};
  }

  /// The part of a box that lies in one slot.
  struct Overlap {
    Index slot{};
    Box here{};   ///< As part of the box.
    Box there{};  ///< As part of the slot. It differs from `here` across a periodic boundary.
  };

  /// Splits a box among the slots. What lies beyond a boundary that is not periodic is dropped.
  template <class Visit>
  void for_each_overlap(const Box& box, Visit&& visit) const {
    Overlap part;
    split(box, 2, part, [&] { split(box, 1, part, [&] { split(box, 0, part, [&] { visit(part); }); }); });
  }

 private:
  template <class Next>
  void split(const Box& box, int axis, Overlap& part, Next&& next) const {
    const int cells = geometry.cells[axis];
    const bool wraps = geometry.periodic(axis);
    const int end = wraps ? box.upper[axis] : std::min(box.upper[axis], cells);
    for (int at = wraps ? box.lower[axis] : std::max(box.lower[axis], 0); at < end;) {
      const int inside = at - floor_divide(at, cells) * cells;
      part.slot[axis] = inside / tile;
      const int length = std::min(end - at, std::min((part.slot[axis] + 1) * tile, cells) - inside);
      part.here = part.here.with(axis, at, at + length);
      part.there = part.there.with(axis, inside, inside + length);
      next();
      at += length;
    }
  }
};

/// The slot of the level below that holds a slot.
constexpr Index parent_slot(const Index& slot, int ratio) {
  return {slot[0] / ratio, slot[1] / ratio, slot[2] / ratio};
}

}  // namespace ghostwave::amr
