#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "amr/files/file_error.hpp"
#include "amr/files/snapshot.hpp"

namespace ghostwave::amr {

/// Collective. Writes one VTKHDF 1.0 OverlappingAMR file, whose content does not depend on the rank count.
/// Each label becomes a text attribute of the group `ghostwave`. Throws FileError, and then leaves no file.
void write_field_file(const std::filesystem::path& file, const Snapshot& snapshot,
                      const std::map<std::string, std::string>& labels, MPI_Comm communicator);

}  // namespace ghostwave::amr
