#include "steps.hpp"

MWCDR_PLUGIN("forward", MWCDR_VERSION, mwcdr::forward::model_step(), mwcdr::forward::forward_step(),
             mwcdr::forward::forward_column_step(), mwcdr::forward::write_layers_step(),
             mwcdr::forward::weights_step(), mwcdr::forward::default_tables_step(),
             mwcdr::forward::model_tables_step(), mwcdr::forward::rss_tables_step())
