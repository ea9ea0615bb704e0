// adjust_angles of science/angle.hpp, in single precision and eight footprints at a time.
#pragma once

#include "fast/table_walk.hpp"
#include "science/angle.hpp"

namespace mwcdr::adjust::fast {

void adjust_angles(const Swath& swath, const AngleModel& model, std::span<float> to_nadir,
                   TableWalk& walk);

}  // namespace mwcdr::adjust::fast
