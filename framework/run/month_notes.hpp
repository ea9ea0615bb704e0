// What a provider's files of each month hold, so that a later run can plan the month, and reuse its
// outputs, without the files. The notes lie beside those of ReuseNotes.
#pragma once

#include "run/supply.hpp"
#include "run/survey.hpp"

namespace mwcdr::host {

class MonthNotes {
 public:
  MonthNotes(Run& run, const Chain& chain, const Supply& supply);

  // Nothing unless the month's files, the decoders and their tables are as recorded. The inputs of
  // its parts cannot be read.
  std::optional<Survey> recall(int month) const;
  // The files that runs like this one have made of the month, and that are still as they were.
  std::vector<Output> outputs(int month) const;
  // Adds to those.
  void record(int month, const Survey& survey, const std::vector<Output>& made) const;

 private:
  std::string path_of(int month) const;
  // 0 if some version is unknown.
  uint64_t fingerprint(int month) const;

  Run& run_;
  const Chain& chain_;
  const Supply& supply_;
  uint64_t name_ = 0;  // from the provider's choice of files, and the steps with their options
  uint64_t decoders_state_ = 0;
};

}  // namespace mwcdr::host
