#include "amr/kernel/cell_set.hpp"

namespace ghostwave::amr {

CellSet::CellSet(const View& view)
    : words_(word_of(view.plane()) + 2, 0), size_(view.plane()), steps_{1, view.step(1), view.step(2)} {}

CellSet::CellSet(const View& view, const Box& cells) : CellSet(view) {
  const Box box = intersection(view.box, cells);
  if (box.empty()) return;
  const std::ptrdiff_t corner = view.offset(box.lower);
  for (int j = 0; j < box.size(1); ++j) {
    const std::ptrdiff_t end = corner + j * steps_[1] + box.size(0);
    for (std::ptrdiff_t at = end - box.size(0); at < end; at += word_size - bit_of(at)) {
      const auto spare = static_cast<unsigned>(std::max<std::ptrdiff_t>(word_size - (end - at), 0));
      words_[word_of(at)] |= (~Word{0} >> spare) << bit_of(at);
    }
  }
  // Each shift doubles the layers.
  for (int made = 1; made < box.size(2); made *= 2)
    add_shifted(CellSet(*this), std::min(made, box.size(2) - made) * steps_[2]);
}

CellSet& CellSet::operator|=(const CellSet& other) {
  std::ranges::transform(words_, other.words_, words_.begin(), [](Word a, Word b) { return a | b; });
  return *this;
}

CellSet& CellSet::operator&=(const CellSet& other) {
  std::ranges::transform(words_, other.words_, words_.begin(), [](Word a, Word b) { return a & b; });
  return *this;
}

CellSet& CellSet::operator-=(const CellSet& other) {
  std::ranges::transform(words_, other.words_, words_.begin(), [](Word a, Word b) { return a & ~b; });
  return *this;
}

CellSet CellSet::shifted(int axis, int cells) const {
  CellSet set = *this;
  std::ranges::fill(set.words_, 0);
  set.add_shifted(*this, cells * steps_[axis]);
  return set;
}

CellSet CellSet::grown() const {
  CellSet set = *this;
  CellSet before;
  for (const std::ptrdiff_t step : steps_) {
    if (step == size_) break;  // The grid has no such axis.
    before = set;
    set.add_shifted(before, step);
    set.add_shifted(before, -step);
  }
  return set;
}

void CellSet::add_shifted(const CellSet& other, std::ptrdiff_t step) {
  const auto whole = static_cast<std::ptrdiff_t>(word_of(std::abs(step)));
  const unsigned part = bit_of(std::abs(step));
  const unsigned rest = word_size - 1 - part;
  const std::ptrdiff_t count = std::ssize(words_) - whole;
  const Word* __restrict in = other.words_.data();
  Word* __restrict out = words_.data();
  if (step < 0) {
    for (std::ptrdiff_t i = 0; i + 1 < count; ++i)
      out[i] |= (in[whole + i] >> part) | ((in[whole + i + 1] << 1U) << rest);
  } else if (count > 0) {
    out[whole] |= in[0] << part;
    for (std::ptrdiff_t i = 1; i < count; ++i)
      out[whole + i] |= (in[i] << part) | ((in[i - 1] >> 1U) >> rest);
    trim();
  }
}

void CellSet::trim() {
  words_[word_of(size_)] &= (Word{1} << bit_of(size_)) - 1;
  words_.back() = 0;
}

}  // namespace ghostwave::amr
