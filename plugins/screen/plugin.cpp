// The plugin for quality control of swaths.
#include "steps.hpp"

MWCDR_PLUGIN("screen", MWCDR_VERSION, mwcdr::screen::screen_step(), mwcdr::screen::exclude_step(),
             mwcdr::screen::extras_step(), mwcdr::screen::quality_step())
