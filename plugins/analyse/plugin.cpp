#include "steps.hpp"

MWCDR_PLUGIN("analyse", MWCDR_VERSION, mwcdr::analyse::series_step(),
             mwcdr::analyse::uah_grid_step(), mwcdr::analyse::maps_step(),
             mwcdr::analyse::trend_step(), mwcdr::analyse::compare_step(),
             mwcdr::analyse::drift_step())
