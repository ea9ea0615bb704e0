// The plugin that retrieves water vapour, cloud, rain, snow and ice, and grids them.
#include "steps.hpp"

MWCDR_PLUGIN("hydrology", MWCDR_VERSION, mwcdr::hydrology::surface_type_step(),
             mwcdr::hydrology::gfs_step(), mwcdr::hydrology::retrieve_a_step(),
             mwcdr::hydrology::collocate_step(), mwcdr::hydrology::retrieve_b_step(),
             mwcdr::hydrology::level2_step(), mwcdr::hydrology::level3_step())
