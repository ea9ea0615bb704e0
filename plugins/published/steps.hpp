// The steps of the published plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::published {

const mwcdr_step* series_step();
const mwcdr_step* uah_grid_step();
const mwcdr_step* maps_step();
const mwcdr_step* ratpac_step();

}  // namespace mwcdr::published
