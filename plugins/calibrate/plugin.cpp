#include "steps.hpp"

MWCDR_PLUGIN("calibrate", MWCDR_VERSION, mwcdr::recalibrate_step(), mwcdr::antenna_step())
