#include "steps.hpp"

MWCDR_PLUGIN("adjust", MWCDR_VERSION, mwcdr::adjust::angle_step(), mwcdr::adjust::diurnal_step())
