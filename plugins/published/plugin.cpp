// The plugin that decodes other groups' records, radiosondes, and users' own series.
#include "steps.hpp"

MWCDR_PLUGIN("published", MWCDR_VERSION, mwcdr::published::series_step(),
             mwcdr::published::uah_grid_step(), mwcdr::published::maps_step(),
             mwcdr::published::ratpac_step())
