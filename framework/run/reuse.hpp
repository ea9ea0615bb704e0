// What each satellite-month was made from, so that a later run can reuse it. There is one small
// file for each, in .mwcdr/ within the output folder; shards never write the same one.
#pragma once

#include "run/claims.hpp"
#include "run/plan.hpp"

namespace mwcdr::host {

// What came of a satellite-month. WorkLog describes the members that it shares.
struct Work {
  size_t parts_used = 0;
  std::vector<Output> outputs;
  std::vector<Claim> claims;
  std::vector<Message> messages;
  std::vector<Message> doubts;  // those losses of inputs that may have had a passing cause
  Findings findings;
  std::set<std::string> tables;
  double start = kEndOfTime;
  double end = -kEndOfTime;
  bool repeatable = true;
};

// Changes with a step's options, its plugin, and the files that the options name.
uint64_t state_of(const Link& link);

class ReuseNotes {
 public:
  ReuseNotes(Run& run, const Chain& chain, bool feeds_a_stage);

  // Nothing unless the unit's inputs, options, tables and outputs are all as recorded.
  std::optional<Work> recall(const SatelliteMonth& unit) const;
  // Returns the files that an earlier run made of this unit, and this one has not.
  std::vector<Output> record(const SatelliteMonth& unit, const Work& work) const;

 private:
  std::string entry_path(const SatelliteMonth& unit) const;
  uint64_t fingerprint(const SatelliteMonth& unit) const;
  uint64_t period_state(double start, double end) const;
  bool are_intact(const std::vector<Output>& outputs) const;

  Run& run_;
  bool usable_;
  bool feeds_a_stage_;
  bool notes_idle_units_;    // which made nothing; else their files would be brought for every run
  uint64_t chain_name_ = 0;  // from the steps and their options
  std::map<const Link*, uint64_t> link_state_;  // from those, the plugin and the files they name
  uint64_t chain_state_ = 0;
  // The steps that judge their own files. Made before the work, so that they have seen no later
  // state of those files than the work has.
  WorkLog judges_log_;
  mutable std::list<Instance> judges_;
  mutable std::mutex judges_mutex_;
};

}  // namespace mwcdr::host
