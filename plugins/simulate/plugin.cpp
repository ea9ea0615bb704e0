// The plugin that simulates satellites with known errors, and scores the record made of them.
#include "steps.hpp"

MWCDR_PLUGIN("simulate", MWCDR_VERSION, mwcdr::simulate::simulate_step(),
             mwcdr::simulate::write_l1b_step(), mwcdr::simulate::recovery_step())
