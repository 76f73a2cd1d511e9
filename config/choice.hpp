// Internal. A list whose selector picks one entry of a catalogue. An entry is anything with a `schema`.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "config/section.hpp"

namespace ghostwave::config {

/// The variants of such a list.
template <class Entry>
std::vector<Schema> schemas_of(const std::vector<Entry>& entries) {
  std::vector<Schema> schemas(entries.size());
  std::ranges::transform(entries, schemas.begin(), &Entry::schema);
  return schemas;
}

/// The entry that a validated list has chosen.
template <class Entry>
const Entry& chosen(const std::vector<Entry>& entries, const Section& list, const char* selector = "type") {
  const auto found =
      std::ranges::find(entries, list.text(selector), [](const Entry& entry) { return entry.schema.name; });
  if (found == entries.end()) list.refuse(selector, "is not one of the choices");
  return *found;
}

}  // namespace ghostwave::config
