// The cases and materials that are built into the program, so that it needs no data folder.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ghostwave::config {

struct ShippedFile {
  std::string_view name{};  ///< With its extension.
  std::string_view content{};
};

/// The files of config/cases and of config/materials, in order of name.
std::vector<ShippedFile> case_files();
std::vector<ShippedFile> material_files();
std::vector<ShippedFile> benchmark_files();  ///< Of config/benchmarks, for `ghostwave bench`.

struct ShippedCase {
  std::string name{};                ///< The file's, less ".xml".
  std::string description{};         ///< The first comment, on one line.
  std::vector<ShippedFile> files{};  ///< The XML, then the files that it names, such as STL surfaces.
};

std::vector<ShippedCase> shipped_cases();

/// Throws InputError, with the nearest name, if there is no such case.
ShippedCase shipped_case(const std::string& name);

}  // namespace ghostwave::config
