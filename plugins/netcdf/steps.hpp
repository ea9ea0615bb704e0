#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::netcdf {

inline constexpr int32_t kFormatVersion = 1;

const mwcdr_step* read_step();
const mwcdr_step* write_step();
const mwcdr_step* concatenate_step();

}  // namespace mwcdr::netcdf
