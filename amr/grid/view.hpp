#pragma once

#include <cassert>
#include <cstddef>
#include <limits>
#include <vector>

#include "amr/grid/box.hpp"
#include "amr/grid/columns.hpp"

namespace ghostwave::amr {

/// The storage behind a view has this many numbers after its last, so a vector can be read from any cell.
inline constexpr int spare_numbers = 8;

/// A non-owning view of some variables over a box: x runs fastest, and each variable is one plane.
struct View {
  double* data = nullptr;
  Box box{};
  int variables = 0;

  explicit operator bool() const { return data != nullptr; }

  /// The distance in memory between neighbours along an axis.
  [[nodiscard]] std::ptrdiff_t step(int axis) const {
    return axis == 0 ? 1 : axis == 1 ? box.size(0) : std::ptrdiff_t{box.size(0)} * box.size(1);
  }
  [[nodiscard]] std::ptrdiff_t plane() const { return step(2) * box.size(2); }

  [[nodiscard]] std::ptrdiff_t offset(const Index& cell) const {
    assert(box.contains(cell));
    return (cell[0] - box.lower[0]) + step(1) * (cell[1] - box.lower[1]) + step(2) * (cell[2] - box.lower[2]);
  }
  [[nodiscard]] Index cell_at(std::ptrdiff_t offset) const {
    const int at = static_cast<int>(offset);
    const int row = at / box.size(0);
    return {box.lower[0] + at % box.size(0), box.lower[1] + row % box.size(1),
            box.lower[2] + row / box.size(1)};
  }

  double* operator[](int variable) const {
    assert(variable >= 0 && variable < variables);
    return data + variable * plane();
  }
  double& operator()(const Index& cell, int variable) const { return (*this)[variable][offset(cell)]; }

  /// The view of `count` variables, from `first` on.
  [[nodiscard]] View slice(int first, int count) const { return {(*this)[first], box, count}; }

  /// `count` cells from `first` on, in the order of memory.
  [[nodiscard]] Columns run(const Index& first, int count) const {
    return {data + offset(first), plane(), count};
  }
  [[nodiscard]] Columns columns() const { return {data, plane(), static_cast<int>(plane())}; }
};

/// Plain storage behind a View, for buffers and scratch. Fresh memory holds NaN.
class Block {
 public:
  Block() = default;
  Block(const Box& box, int variables) { reshape(box, variables); }

  /// Keeps the memory, but not the values.
  View reshape(const Box& box, int variables) {
    box_ = box;
    variables_ = variables;
    const auto size = static_cast<std::size_t>(box.cells() * variables + spare_numbers);
    if (values_.size() < size) values_.resize(size, std::numeric_limits<double>::quiet_NaN());
    return view();
  }
  [[nodiscard]] View view() { return {values_.data(), box_, variables_}; }

 private:
  std::vector<double> values_;
  Box box_{};
  int variables_ = 0;
};

}  // namespace ghostwave::amr
