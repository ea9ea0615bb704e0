// The steps of the calibrate plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr {

const mwcdr_step* antenna_step();
const mwcdr_step* recalibrate_step();

}  // namespace mwcdr
