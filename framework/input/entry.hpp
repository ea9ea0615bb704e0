// An input, and where its bytes are.
#pragma once

#include <mwcdr/dataset.hpp>

#include "core/dataset.hpp"
#include "core/files.hpp"
#include "input/formats.hpp"

namespace mwcdr::host {

struct Member;

// A file, what a program has handed over in memory, or a member of either. A member has all but its
// name from its bundle, so it counts as changed, and as an input, whenever the bundle does.
struct InputEntry {
  // It is on disk, by itself or in a bundle.
  bool is_file() const { return !bytes && !dataset; }
  // Changes with its content. A file that is brought again keeps its version, but not its time.
  uint64_t stamp() const { return version != 0 ? version : status.stamp(); }

  std::string name;
  FileStatus status{};
  int32_t argument = 0;  // which of the user's arguments named it, from 1
  std::shared_ptr<const std::vector<uint8_t>> bytes{};
  std::shared_ptr<const mwcdr_dataset> dataset{};
  std::shared_ptr<const Member> member{};
  std::vector<int32_t> repeats{};  // the other arguments that name this very file
  bool in_output = false;          // a search found it in the output folder, where anything may lie
  uint64_t version = 0;            // a hash of the one that a provider gives it
};

struct Bundle {
  InputEntry entry;
  Bundling bundling;
  bool in_place;  // else it is compressed or a member itself, and is read from an unpacked copy
};

struct Member {
  std::shared_ptr<const Bundle> bundle;
  int64_t offset;      // of its header
  int64_t size;        // as the bundle states it; 0 if it does not
  uint64_t name_hash;  // of the name in that header
};

struct Listing {
  std::vector<InputEntry> entries;                            // by name, each file once
  std::vector<std::pair<std::string, std::string>> problems;  // name and cause
  std::vector<std::string> warnings;                          // of what loses no input
  std::vector<FileIdentity> unvouched;  // those passed over for their looks alone
  size_t passed_over = 0;               // files in the output folder
};

}  // namespace mwcdr::host
