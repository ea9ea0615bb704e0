// Runs a chain on the files of its provider, a month at a time, while the next month's are brought.
#pragma once

#include "run/pipeline.hpp"

namespace mwcdr::host {

struct MonthlyOutcome {
  Outcome outcome;
  Survey survey;  // one part, with no input, stands for each satellite-month
  size_t files_read = 0;
};

// A month that lacks some of its files is left as it was. The others are done, and then this
// throws.
MonthlyOutcome run_by_month(Run& run, const Chain& chain, bool feeds_a_stage);

}  // namespace mwcdr::host
