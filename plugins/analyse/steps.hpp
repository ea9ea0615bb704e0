// The steps of the analyse plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::analyse {

const mwcdr_step* trend_step();
const mwcdr_step* compare_step();
const mwcdr_step* drift_step();

}  // namespace mwcdr::analyse
