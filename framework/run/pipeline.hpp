// Runs a chain over a plan. docs/architecture.md tells how the work is shared.
#pragma once

#include "run/claims.hpp"
#include "run/plan.hpp"

namespace mwcdr::host {

struct Outcome {
  size_t parts_used = 0;
  size_t units_reused = 0;
  size_t files_written = 0;
  std::vector<Output> outputs;  // written or reused, by path
  std::vector<Output> left;     // what an earlier run made of the months that were redone, besides
  std::vector<Claim> claims;
  std::vector<DatasetPtr> results;
};

Outcome run_pipeline(Run& run, const Chain& chain, const Plan& plan, bool feeds_a_stage);

}  // namespace mwcdr::host
