#include "orchestrator/output/text/journal.hpp"

#include <algorithm>
#include <fstream>

#include "amr/files/file_error.hpp"

namespace ghostwave::output {

bool Journal::Mark::begins(const std::filesystem::path& file) const {
  std::ifstream stream(file, std::ios::binary);
  amr::Checksum found;
  std::string chunk;
  for (long long left = bytes; left > 0 && stream; left -= std::ssize(chunk)) {
    chunk.resize(std::min(left, 1LL << 16));
    stream.read(chunk.data(), std::ssize(chunk));
    found.add(chunk);
  }
  return stream && found == checksum;
}

Journal::Journal(const std::filesystem::path& file, const Mark& mark) : file_(file), mark_(mark) {
  file_.resize(mark_.bytes);
}

void Journal::append(const std::string& rows) {
  try {
    file_.write(mark_.bytes, rows);
  } catch (const amr::FileError&) {
    file_.resize(mark_.bytes);  // Leave no half row.
    throw;
  }
  mark_.bytes += std::ssize(rows);
  mark_.checksum.add(rows);
}

Journal::Mark Journal::secure() {
  file_.synchronise();
  return mark_;
}

}  // namespace ghostwave::output
