// Internal. STL files, ASCII or binary. Each function throws std::invalid_argument with the cause.
#pragma once

#include <filesystem>
#include <string_view>

#include "coupling/shapes/facet_tree.hpp"

namespace ghostwave::coupling::shapes {

/// The triangles as they are written. Their normals are ignored.
std::vector<Facet> parse_stl(std::string_view bytes);
std::vector<Facet> read_stl(const std::filesystem::path& file);

}  // namespace ghostwave::coupling::shapes
