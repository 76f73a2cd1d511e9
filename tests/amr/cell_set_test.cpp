#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "amr/grid/copy.hpp"
#include "amr/kernel/cell_set.hpp"
#include "amr/parallel/changes.hpp"

namespace {

using namespace ghostwave::amr;
using Offsets = std::set<std::ptrdiff_t>;

Offsets members(const CellSet& cells) {
  Offsets one_by_one;
  cells.for_each([&](std::ptrdiff_t at) { one_by_one.insert(at); });
  Offsets by_lanes;
  cells.for_each_lanes(
      [&](const Lanes& lanes) { lanes.for_each([&](int lane) { by_lanes.insert(lanes.at + lane); }); });
  CHECK(one_by_one == by_lanes);
  return one_by_one;
}

template <class Test>
Offsets offsets_in(const View& view, const Box& box, Test test) {
  Offsets found;
  for_each_cell(box, [&](const Index& cell) {
    if (test(cell)) found.insert(view.offset(cell));
  });
  return found;
}

/// A view of an awkward size, that holds noise between 0 and 1.
View noise(Block& block, int dimensions, std::mt19937& dice) {
  Box box = single_cell({});
  for (int axis = 0; axis < dimensions; ++axis)
    box = box.with(axis, -3, 4 + static_cast<int>(dice() % (axis == 0 ? 140 : 12)));
  const View view = block.reshape(box, 3);
  std::generate_n(view.data, 3 * view.plane(),
                  [&] { return std::uniform_real_distribution<double>()(dice); });
  return view;
}

}  // namespace

TEST_CASE("Sets of cells agree with a search of every cell") {
  const int dimensions = GENERATE(1, 2, 3);
  std::mt19937 dice(dimensions);
  for (int trial = 0; trial < 20; ++trial) {
    Block block;
    const View view = noise(block, dimensions, dice);
    const Box inner = view.box.grown(-1, dimensions);
    const auto is_low = [&](const Index& cell) { return view(cell, 0) < 0.1; };
    const auto low_lanes = [&](const Lanes& lanes) { return lanes.load(view[0]) < Lanes::V(0.1); };
    const CellSet low = CellSet::picked(view, low_lanes);
    const CellSet inside(view, inner);

    CHECK(members(low) == offsets_in(view, view.box, is_low));
    CHECK(members(CellSet::picked(view, inner, low_lanes)) == offsets_in(view, inner, is_low));
    CHECK(members(inside.where(low_lanes)) == offsets_in(view, inner, is_low));
    CHECK(members(inside - low) == offsets_in(view, inner, [&](const Index& cell) { return !is_low(cell); }));
    CHECK(members(low.grown() & inside) == offsets_in(view, inner, [&](const Index& cell) {
            return !offsets_in(view, single_cell(cell).grown(1, dimensions), is_low).empty();
          }));
    CHECK(members(low.shifted(dimensions - 1, 1) & inside) == offsets_in(view, inner, [&](const Index& cell) {
            return is_low(moved(cell, dimensions - 1, -1));
          }));
  }
}

TEST_CASE("Copying the changes brings an old copy up to date") {
  const int dimensions = GENERATE(1, 2, 3);
  std::mt19937 dice(dimensions);
  for (int trial = 0; trial < 20; ++trial) {
    Block source;
    const View from = noise(source, dimensions, dice);
    const Box box = from.box.grown(-(trial % 3), dimensions);
    Block target(box, 3);
    const View to = target.view();
    copy(from, box, to, box.lower);

    std::fill_n(from[2], from.plane(), 7.0);
    copy_changes(from, box, to, box.lower, {{1, 0}, {2, 1}});
    CHECK(offsets_in(from, box, [&](const Index& cell) {
            return to(cell, 0) != from(cell, 0) || to(cell, 1) != from(cell, 1) ||
                   to(cell, 2) != from(cell, 2);
          }).empty());
  }
}
