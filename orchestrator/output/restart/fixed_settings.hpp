// Internal. The part of a case that a restart may not change.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "config/section.hpp"

namespace ghostwave::output {

/// Values by dotted path.
using Settings = std::map<std::string, std::string>;

/// All but when the run ends and what it writes. Gauges are included, as they move with the solution.
Settings fixed_settings(const config::Section& root);

/// The first setting that differs, in words.
std::optional<std::string> first_difference(const Settings& checkpoint, const Settings& present);

}  // namespace ghostwave::output
