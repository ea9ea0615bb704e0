// adjust_local_times of science/diurnal.hpp, in single precision and eight footprints at a time.
#pragma once

#include "fast/table_walk.hpp"
#include "science/diurnal.hpp"

namespace mwcdr::adjust::fast {

void adjust_local_times(const Swath& swath, const DiurnalModel& model, std::span<float> added,
                        TableWalk& walk);

}  // namespace mwcdr::adjust::fast
