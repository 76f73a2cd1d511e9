// Internal.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

namespace ghostwave::amr {

/// A running 64-bit hash that detects accidental damage. Each round is one-to-one, so a change to any single
/// word always shows.
struct Checksum {
  std::uint64_t value = 0xcbf29ce484222325;

  bool operator==(const Checksum&) const = default;

  void mix(std::uint64_t word) { value = std::rotl(value ^ word, 29) * 0x9e3779b97f4a7c15; }

  Checksum& add(std::string_view text) {
    for (const char letter : text) mix(static_cast<unsigned char>(letter));
    return *this;
  }
  Checksum& add(std::span<const double> numbers) {
    for (const double number : numbers) mix(std::bit_cast<std::uint64_t>(number));
    return *this;
  }
};

}  // namespace ghostwave::amr
