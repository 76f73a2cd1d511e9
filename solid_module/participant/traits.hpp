// Internal. What a solid stores and reports. None of it depends on the kind of energy.
#pragma once

#include "solid_module/scheme/memory.hpp"

namespace ghostwave::solid::internal {

coupling::Traits solid_traits(const Strength& strength, const Memory& memory);

/// Writes a column for each of those traits' outputs.
void report_history(const Memory& memory, amr::ConstColumns stored, amr::Columns outputs);

}  // namespace ghostwave::solid::internal
