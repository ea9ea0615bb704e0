// The steps of the grid plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::grid {

const mwcdr_step* layer_step();
const mwcdr_step* grid_step();

}  // namespace mwcdr::grid
