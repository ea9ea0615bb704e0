// The plugin that recalibrates counts, and corrects for the antenna's pattern.
#include "steps.hpp"

MWCDR_PLUGIN("calibrate", MWCDR_VERSION, mwcdr::recalibrate_step(), mwcdr::antenna_step())
