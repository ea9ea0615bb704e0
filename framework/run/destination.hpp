// What -o means for a chain: one file or a folder, and in whose format. docs/writers.md has the
// rules.
#pragma once

#include "run/chain.hpp"

namespace mwcdr::host {

struct Destination {
  std::string file_ending{};       // empty for a folder
  const Writer* writer = nullptr;  // none if the last step is a sink with files of its own
  bool joins = false;              // all datasets are to be joined for the writer's one file
};

// `links` are the chain's filters and sinks, and may end in a writer that is to make way for the
// one returned. Throws UsageError if nothing can write what the user has asked for.
Destination choose_destination(Run& run, const std::vector<Link>& links, ChainRole role);

}  // namespace mwcdr::host
