// The answers against which a record made of simulated orbits is judged.
#pragma once

#include <mwcdr/names.hpp>

#include "fleet.hpp"

namespace mwcdr::simulate {

inline void mark_simulated(Dataset& dataset) {
  dataset.set_text(names::kSimulated, "true");
  dataset.set_text("note_simulated", "simulated by mwcdr; these are not observations");
}

// Marks a record as the simulator's truth.
inline constexpr const char* kTruthAttribute = "simulated_truth";

// Emits truth/planted.nc with each satellite's errors, and truth/<LAYER>.nc: what flawless
// instruments would see of the daily mean, with the month's mean weather if the run is dirty. A
// later instrument carries on from the one before it, as in a record, and where they overlap the
// truth is their mean.
void emit_truth(const Context& context, const std::vector<Mission>& missions);

// For emit_truth, in a dirty run: truth/faults.nc and truth/warmings.nc.
Dataset fault_list(const Context& context, const std::vector<Mission>& missions);
Dataset warming_list(const Context& context);

}  // namespace mwcdr::simulate
