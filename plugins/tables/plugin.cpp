// The plugin that makes what the adjustments and layers use: tables, corrections and weights.
#include "steps.hpp"

MWCDR_PLUGIN("tables", MWCDR_VERSION, mwcdr::tables::default_tables_step(),
             mwcdr::tables::model_tables_step(), mwcdr::tables::rss_tables_step(),
             mwcdr::tables::refine_diurnal_step(), mwcdr::tables::fit_scan_step(),
             mwcdr::tables::correct_scan_step(), mwcdr::tables::note_omissions_step(),
             mwcdr::tables::scan_tables_step(), mwcdr::tables::view_weights_step())
