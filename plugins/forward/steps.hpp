// The steps of the forward plugin.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::forward {

const mwcdr_step* model_step();
const mwcdr_step* forward_step();
const mwcdr_step* forward_column_step();
const mwcdr_step* write_layers_step();
const mwcdr_step* weights_step();

}  // namespace mwcdr::forward
