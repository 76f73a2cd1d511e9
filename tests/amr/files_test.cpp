#include <sys/resource.h>

#include <catch2/catch.hpp>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <random>

#include "amr/files/checkpoint_file.hpp"
#include "amr/files/disk_file.hpp"

namespace ghostwave::amr {
namespace {

/// Random blocks with halos, and a temporary folder for their checkpoint. Each rank works on its own.
class SavedBlocks {
 public:
  SavedBlocks() {
    std::string name = (std::filesystem::temp_directory_path() / "ghostwave_files_XXXXXX").string();
    REQUIRE(mkdtemp(name.data()) != nullptr);
    file = std::filesystem::path(name) / "checkpoint.h5";
    blocks.reserve(boxes.size());
    for (const Box& box : boxes) {
      const View view = blocks.emplace_back(box.grown(2, 3), 3).view();
      for (int q = 0; q < 3; ++q) {
        for_each_cell(box, [&](const Index& cell) { view(cell, q) = std::normal_distribution<>()(random); });
      }
      pieces.push_back({box, 3, view});
    }
    write_checkpoint_file(file, {{"note", note}}, pieces, MPI_COMM_SELF);
  }
  SavedBlocks(const SavedBlocks&) = delete;
  SavedBlocks& operator=(const SavedBlocks&) = delete;
  ~SavedBlocks() {
    std::error_code ignored;
    std::filesystem::remove_all(file.parent_path(), ignored);
  }

  /// Reads into blocks with another halo.
  [[nodiscard]] bool reads_back() const {
    std::vector<Block> copies;
    copies.reserve(boxes.size());
    std::vector<Piece> targets = pieces;
    for (Piece& target : targets) target.view = copies.emplace_back(target.box.grown(1, 3), 3).view();
    bool same = read_checkpoint_text(file, "note", MPI_COMM_SELF) == note;
    read_checkpoint_pieces(file, targets, MPI_COMM_SELF);
    for (std::size_t index = 0; index < boxes.size(); ++index) {
      for_each_cell(boxes[index], [&](const Index& cell) {
        for (int q = 0; q < 3; ++q)
          same = same && targets[index].view(cell, q) == pieces[index].view(cell, q);
      });
    }
    return same;
  }

  [[nodiscard]] std::string bytes() const {
    std::string content(std::filesystem::file_size(file), '\0');
    std::ifstream(file, std::ios::binary).read(content.data(), std::ssize(content));
    return content;
  }

  std::filesystem::path file;
  std::string note = "a text with µ and \"quotes\"";
  std::vector<Box> boxes{{{0, 0, 0}, {5, 3, 2}}, {{-4, 8, 1}, {-3, 9, 2}}, {{5, 0, 0}, {12, 4, 1}}};
  std::vector<Block> blocks;
  std::vector<Piece> pieces;
  std::mt19937 random{7};  // NOLINT(cert-msc32-c,cert-msc51-cpp): a test must repeat.
};

TEST_CASE_METHOD(SavedBlocks, "A checkpoint reads back exactly, and only into the same boxes") {
  CHECK(reads_back());
  pieces.pop_back();
  CHECK_THROWS_WITH(read_checkpoint_pieces(file, pieces, MPI_COMM_SELF), Catch::Contains("does not fit"));
}

TEST_CASE_METHOD(SavedBlocks, "A checkpoint with a flipped bit is refused, unless the bit was unused") {
  const std::string whole = bytes();
  const DiskFile disk(file);
  int refusals = 0;
  for (long long at = 0; at < std::ssize(whole); at += 1 + static_cast<int>(random() % 16)) {
    disk.write(at, std::string(1, static_cast<char>(whole[at] ^ (1 << random() % 8))));
    bool right = true;
    try {
      right = reads_back();
    } catch (const FileError&) {
      ++refusals;
    }
    REQUIRE(right);
    disk.write(at, whole.substr(at, 1));
  }
  CHECK(refusals > 100);
}

TEST_CASE_METHOD(SavedBlocks, "A checkpoint cut short anywhere is refused") {
  for (auto size = std::ssize(bytes()) - 1; size >= 0; size -= 97) {
    DiskFile(file).resize(size);
    CHECK_THROWS_WITH(reads_back(), Catch::Contains("truncated"));
  }
}

TEST_CASE_METHOD(SavedBlocks, "A write that finds no room leaves the earlier file whole, and no draft") {
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{.rlim_cur = 1000, .rlim_max = usual.rlim_max};
  const auto usual_handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  std::string cause;
  try {
    write_checkpoint_file(file, {{"note", "newer"}}, pieces, MPI_COMM_SELF);
  } catch (const FileError& error) {
    cause = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, usual_handler);

  CHECK_THAT(cause, Catch::Contains("checkpoint.h5") && Catch::Contains("File too large"));
  CHECK(reads_back());
  CHECK(std::distance(std::filesystem::directory_iterator(file.parent_path()), {}) == 1);
}

}  // namespace
}  // namespace ghostwave::amr
