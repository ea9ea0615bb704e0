// The steps of the screen plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::screen {

const mwcdr_step* screen_step();
const mwcdr_step* quality_step();
const mwcdr_step* exclude_step();
const mwcdr_step* extras_step();

}  // namespace mwcdr::screen
