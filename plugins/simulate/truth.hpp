#pragma once

#include "fleet.hpp"

namespace mwcdr::simulate {

inline constexpr const char* kSimulatedNote = "simulated by mwcdr; these are not observations";
// Marks a record as the simulator's truth.
inline constexpr const char* kTruthAttribute = "simulated_truth";

// Emits truth/planted.nc with each satellite's flaws, and truth/<LAYER>.nc: what a flawless copy
// of the first instrument that has layers would see of the daily mean, without weather.
void emit_truth(const Context& context, const std::vector<Mission>& missions);

}  // namespace mwcdr::simulate
