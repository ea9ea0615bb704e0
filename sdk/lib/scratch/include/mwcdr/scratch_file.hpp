// A nameless file in TMPDIR, for what would not fit in memory. It is gone however the program ends.
#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace mwcdr {

// Errors are Error, and name the folder.
class ScratchFile {
 public:
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  void append(std::span<const std::byte> bytes);
  void read(size_t offset, std::span<std::byte> bytes) const;

 private:
  [[noreturn]] void fail() const;

  std::string folder_;
  int descriptor_;
};

}  // namespace mwcdr
