// Runs a chain over a plan. docs/architecture.md tells how the work is shared.
#pragma once

#include "run/plan.hpp"

namespace mwcdr::host {

struct Outcome {
  size_t parts_used = 0;
  size_t units_reused = 0;
  size_t files_written = 0;
  Names outputs;  // written or reused, sorted
  std::vector<DatasetPtr> results;
};

Outcome run_pipeline(Run& run, const Chain& chain, const Plan& plan);

}  // namespace mwcdr::host
