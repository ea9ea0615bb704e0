// The steps of the simulate plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::simulate {

const mwcdr_step* simulate_step();
const mwcdr_step* write_l1b_step();
const mwcdr_step* recovery_step();

}  // namespace mwcdr::simulate
