// From the inputs as the user names them to a list of files.
#pragma once

#include <mwcdr/dataset.hpp>

#include "core/dataset.hpp"
#include "core/files.hpp"

namespace mwcdr::host {

// A file, or what a program has handed over in memory.
struct InputEntry {
  bool is_file() const { return !bytes && !dataset; }

  std::string name;
  FileStatus status{};
  int32_t argument = 0;  // which of the user's arguments named it, from 1
  std::shared_ptr<const std::vector<uint8_t>> bytes{};
  std::shared_ptr<const mwcdr_dataset> dataset{};
};

struct Listing {
  std::vector<InputEntry> entries;                            // by name, each file once
  std::vector<std::pair<std::string, std::string>> problems;  // name and cause
};

// An argument is a file, a folder or "@list". Within folders, hidden files and the `output` folder
// are passed over.
Listing list_inputs(const Names& arguments, const std::string& output);

}  // namespace mwcdr::host
