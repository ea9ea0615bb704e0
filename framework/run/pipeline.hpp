// Runs a chain over a plan. docs/architecture.md tells how the work is shared.
#pragma once

#include "run/claims.hpp"
#include "run/plan.hpp"

namespace mwcdr::host {

class ReuseNotes;

struct Outcome {
  void add(Outcome more);

  size_t parts_used = 0;
  size_t units_reused = 0;
  size_t files_written = 0;
  std::vector<Output> outputs;  // written or reused, by path
  std::vector<Output> left;     // what an earlier run made of the months that were redone, besides
  std::vector<Output> superseded;  // those of them that are surely out of date
  std::vector<Claim> claims;
  std::vector<DatasetPtr> results;
};

Outcome run_pipeline(Run& run, const Chain& chain, const Plan& plan, bool feeds_a_stage);
// The same without reading an input; nothing unless all of the plan can be reused. So a lost input
// is not tried again, and is taken to fail as it did, unless the system was at fault.
std::optional<Outcome> recall_plan(Run& run, const Plan& plan, const ReuseNotes& reuse);

}  // namespace mwcdr::host
