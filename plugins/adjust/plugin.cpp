// The plugin that adjusts footprints for incidence angle and local time.
#include "steps.hpp"

MWCDR_PLUGIN("adjust", MWCDR_VERSION, mwcdr::adjust::angle_step(), mwcdr::adjust::diurnal_step())
