#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr {

const mwcdr_step* antenna_step();
const mwcdr_step* recalibrate_step();

// Both steps work on temperatures as the instrument saw them.
inline void refuse_if_adjusted(const Dataset& swath) {
  if (!swath.text("angle_reference").empty() || swath.has("diurnal_adjustment")) {
    throw BadInput("it is already adjusted for angle or time of day, and calibration comes first");
  }
}

}  // namespace mwcdr
