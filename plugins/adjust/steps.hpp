#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::adjust {

const mwcdr_step* angle_step();
const mwcdr_step* diurnal_step();
const mwcdr_step* fit_scan_step();
const mwcdr_step* refine_diurnal_step();

inline constexpr Option kDefinitionsOption{"definitions", MWCDR_OPTION_PATH, "",
                                           "layer definitions, in place of the instrument's own"};
inline constexpr Option kAngleTableOption{
    "table", MWCDR_OPTION_PATH, "",
    "an angle table, or a folder from mwcdr tables, in place of the approximate default"};
inline constexpr Option kDiurnalTableOption{
    "table", MWCDR_OPTION_PATH, "",
    "a diurnal table, or a folder from mwcdr tables, in place of the approximate default"};

}  // namespace mwcdr::adjust
