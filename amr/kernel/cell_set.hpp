// Internal. Sets of a tile's cells, and how kernels visit them a vector at a time.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "amr/grid/view.hpp"
#include "amr/kernel/simd.hpp"

namespace ghostwave::amr {

namespace simd {

/// A mask as a number, with the first lane in its lowest bit.
GHOSTWAVE_INLINE unsigned to_bits(bool mask) { return mask ? 1 : 0; }

template <class Architecture>
GHOSTWAVE_INLINE unsigned to_bits(const xsimd::batch_bool<double, Architecture>& mask) {
#if defined(__AVX512F__)
  return mask.data;
#elif defined(__AVX__)
  return _mm256_movemask_pd(mask.data);
#else
  const auto flags = to_lanes<Batch>(select(mask, Batch(1.0), Batch(0.0)));
  unsigned bits = 0;
  for (unsigned lane = 0; lane < flags.size(); ++lane) bits |= flags[lane] != 0 ? 1U << lane : 0;
  return bits;
#endif
}

template <class V>
GHOSTWAVE_INLINE Mask<V> to_mask(unsigned bits) {
  if constexpr (lanes<V> == 1) {
    return bits != 0;
  } else if constexpr (sizeof(Mask<V>) < sizeof(V)) {  // It is a number already.
    return Mask<V>(static_cast<typename Mask<V>::register_type>(bits));
  } else {
    static constexpr auto table = [] {
      std::array<std::array<double, lanes<V>>, 1U << unsigned{lanes<V>}> flags{};
      for (unsigned row = 0; row < flags.size(); ++row) {
        for (unsigned lane = 0; lane < flags[row].size(); ++lane) flags[row][lane] = (row >> lane) & 1U;
      }
      return flags;
    }();
    return load<V>(table[bits].data()) > V(0.0);
  }
}

}  // namespace simd

/// A vector's worth of cells that follow each other in memory. A kernel works out all of them, and keeps the
/// results of the `members`. The others may hold anything, and may lie in the spare numbers after a view.
struct Lanes {
  using V = simd::Vector;
  static constexpr int width = simd::lanes<V>;
  static constexpr unsigned all = (1U << unsigned{width}) - 1;

  std::ptrdiff_t at = 0;   ///< The offset of the first.
  unsigned members = all;  ///< As simd::to_bits gives them.

  [[nodiscard]] GHOSTWAVE_INLINE simd::Mask<V> mask() const { return simd::to_mask<V>(members); }
  [[nodiscard]] GHOSTWAVE_INLINE Lanes shifted(std::ptrdiff_t step) const { return {at + step, members}; }
  [[nodiscard]] GHOSTWAVE_INLINE Lanes where(const simd::Mask<V>& picked) const {
    return {at, members & simd::to_bits(picked)};
  }
  [[nodiscard]] GHOSTWAVE_INLINE bool empty() const { return members == 0; }
  [[nodiscard]] GHOSTWAVE_INLINE int count() const { return std::popcount(members); }

  GHOSTWAVE_INLINE V load(const double* plane) const { return simd::load<V>(plane + at); }
  GHOSTWAVE_INLINE void store(double* plane, const V& value) const {
    simd::store(plane + at, simd::select(mask(), value, load(plane)));
  }
  /// For scratch, where only the members' values will be read.
  GHOSTWAVE_INLINE void overwrite(double* plane, const V& value) const { simd::store(plane + at, value); }

  /// Calls `visit(lane)` for each member, in order.
  template <class Visit>
  GHOSTWAVE_INLINE void for_each(Visit&& visit) const {
    for (unsigned rest = members; rest != 0; rest &= rest - 1) visit(std::countr_zero(rest));
  }
};
static_assert(Lanes::width <= spare_numbers);

/// Calls `kernel(Lanes)` until a box within a view is covered.
template <class Kernel>
void for_each_lanes(const View& view, const Box& box, Kernel&& kernel) {
  const int length = box.size(0);
  const std::array<std::ptrdiff_t, 2> steps{view.step(1), view.step(2)};
  const std::ptrdiff_t corner = box.empty() ? 0 : view.offset(box.lower);
  for (int k = 0, layers = box.size(2); k < layers; ++k) {
    for (int j = 0, rows = box.size(1); j < rows; ++j) {
      for (int i = 0; i < length; i += Lanes::width) {
        const auto beyond = static_cast<unsigned>(std::max(i + Lanes::width - length, 0));
        kernel(Lanes{corner + i + j * steps[0] + k * steps[1], Lanes::all >> beyond});
      }
    }
  }
}

/// Some of the cells of a view, as one bit for each offset. Work on a set costs in proportion to its members.
class CellSet {
 public:
  CellSet() = default;
  /// None of the cells of a view, or those that are in a box too.
  explicit CellSet(const View& view);
  CellSet(const View& view, const Box& cells);

  /// The cells of a view that `test(Lanes)` picks.
  template <class Test>
  static CellSet picked(const View& view, Test test) {
    CellSet set(view);
    const std::ptrdiff_t size = set.size_;
    const auto word_from = [&](std::ptrdiff_t first, int bits) __attribute__((always_inline)) {
      Word word = 0;
#pragma GCC unroll 16
      for (int bit = 0; bit < bits; bit += Lanes::width)
        word |= Word{simd::to_bits(test(Lanes{first + bit}))} << unsigned(bit);
      return word;
    };
    std::ptrdiff_t first = 0;
    for (; first + word_size <= size; first += word_size)
      set.words_[word_of(first)] = word_from(first, word_size);
    set.words_[word_of(first)] = word_from(first, static_cast<int>(size - first));
    set.trim();
    return set;
  }

  /// The same within a box. The test may read as far about a cell as the view reaches beyond the box.
  template <class Test>
  static CellSet picked(const View& view, const Box& cells, Test test) {
    CellSet set(view);
    amr::for_each_lanes(view, cells, [&](const Lanes& lanes) {
      if (const Lanes found = lanes.where(test(lanes)); !found.empty()) set.insert(found);
    });
    return set;
  }

  /// The members that `test(Lanes)` picks.
  template <class Test>
  [[nodiscard]] CellSet where(Test test) const {
    CellSet set = *this;
    std::ranges::fill(set.words_, 0);
    for_each_lanes([&](const Lanes& lanes) { set.insert(lanes.where(test(lanes))); });
    return set;
  }

  [[nodiscard]] bool empty() const { return next(0) == size_; }
  [[nodiscard]] bool contains(std::ptrdiff_t at) const { return (from(at) & 1U) != 0; }
  /// Those of some lanes that are members here too.
  [[nodiscard]] Lanes among(const Lanes& lanes) const {
    return {lanes.at, lanes.members & static_cast<unsigned>(from(lanes.at))};
  }

  void insert(std::ptrdiff_t at) { words_[word_of(at)] |= Word{1} << bit_of(at); }
  void insert(const Lanes& lanes) {
    words_[word_of(lanes.at)] |= Word{lanes.members} << bit_of(lanes.at);
    words_[word_of(lanes.at) + 1] |= (Word{lanes.members} >> 1U) >> (word_size - 1 - bit_of(lanes.at));
  }

  CellSet& operator|=(const CellSet& other);
  CellSet& operator&=(const CellSet& other);
  CellSet& operator-=(const CellSet& other);
  friend CellSet operator|(CellSet a, const CellSet& b) { return std::move(a |= b); }
  friend CellSet operator&(CellSet a, const CellSet& b) { return std::move(a &= b); }
  friend CellSet operator-(CellSet a, const CellSet& b) { return std::move(a -= b); }

  /// These two are not to be trusted in the layers at the edge of the view that they would have to look past.
  /// The cells so many along an axis from the members, and the cells that share a corner with a member.
  [[nodiscard]] CellSet shifted(int axis, int cells) const;
  [[nodiscard]] CellSet grown() const;

  /// Calls `visit(offset)` for each member, in order.
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (std::ptrdiff_t word = 0; word < std::ssize(words_); ++word) {
      for (Word rest = words_[word]; rest != 0; rest &= rest - 1)
        visit(word * word_size + std::countr_zero(rest));
    }
  }

  /// Calls `kernel(Lanes)` until all members are covered. The first lane is always a member.
  template <class Kernel>
  void for_each_lanes(Kernel&& kernel) const {
    for (std::ptrdiff_t at = next(0); at < size_; at = next(at + Lanes::width)) kernel(among(Lanes{at}));
  }

 private:
  using Word = std::uint64_t;
  static constexpr int word_size = 64;

  static std::size_t word_of(std::ptrdiff_t at) { return static_cast<std::size_t>(at) / word_size; }
  static unsigned bit_of(std::ptrdiff_t at) { return static_cast<std::size_t>(at) % word_size; }

  /// A word of bits that begins at an offset.
  [[nodiscard]] Word from(std::ptrdiff_t at) const {
    return (words_[word_of(at)] >> bit_of(at)) |
           ((words_[word_of(at) + 1] << 1U) << (word_size - 1 - bit_of(at)));
  }

  /// The first member from an offset on, or else the size of the view.
  [[nodiscard]] std::ptrdiff_t next(std::ptrdiff_t at) const {
    if (at >= size_) return size_;
    std::size_t word = word_of(at);
    Word rest = words_[word] & (~Word{0} << bit_of(at));
    while (rest == 0) {
      if (++word == words_.size()) return size_;
      rest = words_[word];
    }
    return static_cast<std::ptrdiff_t>(word) * word_size + std::countr_zero(rest);
  }

  void add_shifted(const CellSet& other, std::ptrdiff_t step);
  /// Drops the bits after the view's last cell.
  void trim();

  std::vector<Word> words_;  ///< With an empty one at the end.
  std::ptrdiff_t size_ = 0;
  std::array<std::ptrdiff_t, 3> steps_{};
};

}  // namespace ghostwave::amr
