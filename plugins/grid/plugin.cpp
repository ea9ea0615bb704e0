// The plugin that makes layers of swaths, and monthly grids of layers.
#include "steps.hpp"

MWCDR_PLUGIN("grid", MWCDR_VERSION, mwcdr::grid::layer_step(), mwcdr::grid::grid_step())
