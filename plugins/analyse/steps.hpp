#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::analyse {

const mwcdr_step* series_step();
const mwcdr_step* uah_grid_step();
const mwcdr_step* maps_step();
const mwcdr_step* trend_step();
const mwcdr_step* compare_step();
const mwcdr_step* drift_step();

}  // namespace mwcdr::analyse
