// Internal.
#pragma once

#include <filesystem>
#include <string>

#include "amr/files/checksum.hpp"
#include "amr/files/disk_file.hpp"

namespace ghostwave::output {

/// A text file that only grows, by whole rows, and that a restart can wind back to a checkpoint.
class Journal {
 public:
  /// What the file held at some moment.
  struct Mark {
    long long bytes = 0;
    amr::Checksum checksum{};

    /// Whether this is how a file begins.
    [[nodiscard]] bool begins(const std::filesystem::path& file) const;
  };

  /// Cuts the file back to `mark`, which must begin it. The default mark empties it.
  Journal(const std::filesystem::path& file, const Mark& mark);

  void append(const std::string& rows);

  /// Waits until every row is on the disk.
  Mark secure();

 private:
  amr::DiskFile file_;
  Mark mark_;
};

}  // namespace ghostwave::output
