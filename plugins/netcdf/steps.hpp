// The steps of this plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::netcdf {

const mwcdr_step* read_step();
const mwcdr_step* write_step();
const mwcdr_step* concatenate_step();

}  // namespace mwcdr::netcdf
