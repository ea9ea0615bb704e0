// Learns from a file's own attributes whether a chain made it, where no manifest says.
#pragma once

#include "run/plan.hpp"

namespace mwcdr::host {

class OriginReader {
 public:
  struct Origin {
    std::string command;
    uint64_t month_key;
    Names steps;  // their labels
    Names inputs;
  };

  OriginReader(const Run& run, const Chain& chain);

  // Nothing unless it is a file in the default format that a step of the chain made, and that CDO
  // or NCO has not changed since.
  std::optional<Origin> read(const std::string& path);
  // False if no decoder finds anything in the file.
  bool holds_data(const InputEntry& file);

 private:
  Names steps_that_yield(const std::string& content) const;

  const Run& run_;
  const Chain& chain_;
  Run quiet_;  // what is wrong with these files is no concern of the job's
  Chain decoders_;
};

}  // namespace mwcdr::host
