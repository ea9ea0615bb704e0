// The plugin that finds trends in records, and differences between them.
#include "steps.hpp"

MWCDR_PLUGIN("analyse", MWCDR_VERSION, mwcdr::analyse::trend_step(), mwcdr::analyse::compare_step(),
             mwcdr::analyse::drift_step())
