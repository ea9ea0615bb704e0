// The plugin that works out what an instrument would see of a model's atmosphere.
#include "steps.hpp"

MWCDR_PLUGIN("forward", MWCDR_VERSION, mwcdr::forward::model_step(), mwcdr::forward::forward_step(),
             mwcdr::forward::forward_column_step(), mwcdr::forward::write_layers_step(),
             mwcdr::forward::weights_step())
