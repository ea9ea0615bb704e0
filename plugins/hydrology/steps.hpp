// The steps of the hydrology plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::hydrology {

const mwcdr_step* surface_type_step();
const mwcdr_step* gfs_step();
const mwcdr_step* retrieve_a_step();
const mwcdr_step* collocate_step();
const mwcdr_step* retrieve_b_step();
const mwcdr_step* level2_step();
const mwcdr_step* level3_step();

}  // namespace mwcdr::hydrology
