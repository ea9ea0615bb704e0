#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::adjust {

const mwcdr_step* angle_step();
const mwcdr_step* diurnal_step();

inline constexpr Option kDefinitionsOption{"definitions", MWCDR_OPTION_PATH, "",
                                           "layer definitions, in place of the instrument's own"};

}  // namespace mwcdr::adjust
