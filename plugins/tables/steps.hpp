// The steps of the tables plugin, and the options that they share.
#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::tables {

const mwcdr_step* default_tables_step();
const mwcdr_step* model_tables_step();
const mwcdr_step* rss_tables_step();
const mwcdr_step* refine_diurnal_step();
const mwcdr_step* fit_scan_step();
const mwcdr_step* correct_scan_step();
const mwcdr_step* note_omissions_step();
const mwcdr_step* scan_tables_step();
const mwcdr_step* view_weights_step();

inline constexpr Option kInstrumentsOption{"instrument", MWCDR_OPTION_TEXT, "MSU,AMSU-A",
                                           "the instruments to make tables for"};
inline constexpr Option kOwnLayersOption{"definitions", MWCDR_OPTION_PATH, "",
                                         "layer definitions whose channels the tables are to have"};

}  // namespace mwcdr::tables
