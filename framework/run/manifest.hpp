// What one run of a chain made, and from which archive. Each is a file in .mwcdr/ within the output
// folder, named after its content and never changed, so shards and rival runs need no lock.
#pragma once

#include "run/plan.hpp"

namespace mwcdr::host {

// What a run was given. It is the same for all shards, but for the losses.
struct Archive {
  // How far a later run stands for an earlier one.
  enum class Cover {
    kNone,     // it was given something else, or only a part
    kPerhaps,  // what it lacks may only be out of reach, or deleted to make room
    kWhole,
  };

  Archive() = default;
  Archive(const Names& given, const Survey& survey, const Reporter& reporter);
  Cover covers(const Archive& earlier, const Survey& survey) const;

  Names arguments;               // absolute; none if some inputs were in memory
  std::vector<uint64_t> sample;  // the least hashes of its parts
  std::set<uint64_t> lost;       // hashes of the names of inputs that were skipped or cut short
};

struct Manifest {
  // Those in an output folder that are whole.
  static std::vector<Manifest> read_all(const std::string& folder);
  // Leaves out the files that lie outside the folder, and does nothing if that is all of them.
  void write(const std::string& folder, Staging& staging);

  std::string path;
  std::string maker;             // the recipe, or else the names of the steps
  uint64_t options = 0;          // of this stage and those before it
  std::string shard;             // "K/N"; empty if the run failed, or is not known
  std::set<std::string> naming;  // see OutputScope::naming_options
  Names steps;                   // their labels
  Archive archive;
  std::vector<Output> files;  // without checksums
};

// True if the file is still as it was made.
bool is_intact(const Output& file);

}  // namespace mwcdr::host
