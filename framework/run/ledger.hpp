// What each satellite-month was made from, so that a later run can reuse it. There is one small
// file for each, in .mwcdr/ within the output folder; shards never write the same one.
#pragma once

#include "run/plan.hpp"

namespace mwcdr::host {

class Ledger {
 public:
  Ledger(Run& run, const Chain& chain);

  // If the unit's inputs, options, tables and outputs are all as recorded: repeats its messages,
  // fills in the log, and returns true.
  bool recall(const Unit& unit, WorkLog& log) const;
  // Also warns of files that an earlier run made of this unit and this one has not.
  void record(const Unit& unit, const WorkLog& log) const;

 private:
  std::string entry_path(const Unit& unit) const;
  uint64_t fingerprint(const Unit& unit) const;
  uint64_t period_state(double start, double end) const;

  Run& run_;
  bool usable_;
  uint64_t chain_name_ = 0;                     // from the steps and their options
  std::map<const Link*, uint64_t> link_state_;  // from those, the plugin and the files they name
  uint64_t chain_state_ = 0;
  // The steps that judge their own files. Made before the work, so that they have seen no later
  // state of those files than the work has.
  WorkLog judges_log_;
  mutable std::list<Instance> judges_;
  mutable std::mutex judges_mutex_;
};

}  // namespace mwcdr::host
