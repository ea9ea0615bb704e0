// The steps of the adjust plugin, and the options that they share.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::adjust {

const mwcdr_step* angle_step();
const mwcdr_step* diurnal_step();

inline constexpr Option kDefinitionsOption{"definitions", MWCDR_OPTION_PATH, "",
                                           "layer definitions, in place of the instrument's own"};
inline constexpr Option kPlainOption{
    "plain", MWCDR_OPTION_FLAG, "",
    "use the plain functions that define the science, not the fast kernels"};

}  // namespace mwcdr::adjust
