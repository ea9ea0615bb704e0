#pragma once

#include <mwcdr/step.hpp>

namespace mwcdr::forward {

const mwcdr_step* model_step();
const mwcdr_step* forward_step();
const mwcdr_step* forward_column_step();
const mwcdr_step* write_layers_step();
const mwcdr_step* weights_step();
const mwcdr_step* default_tables_step();
const mwcdr_step* model_tables_step();
const mwcdr_step* rss_tables_step();

inline constexpr Option kInstrumentsOption{"instrument", MWCDR_OPTION_TEXT, "MSU,AMSU-A",
                                           "the instruments to make tables for"};
inline constexpr Option kOwnLayersOption{"definitions", MWCDR_OPTION_PATH, "",
                                         "layer definitions whose channels the tables are to have"};
inline constexpr Option kVariableOption{
    "variable", MWCDR_OPTION_TEXT, "",
    "variables whose names are not known, as temperature=NAME,surface_pressure=NAME"};

// `own`, and those of a step that reads model files.
inline std::vector<Option> model_options(std::vector<Option> own = {}) {
  own.insert(
      own.end(),
      {{"assume-surface", MWCDR_OPTION_FLAG, "false",
        "where the files have no surface pressure or temperature, estimate them"},
       kVariableOption,
       {"month", MWCDR_OPTION_TEXT, "", "the month of fields that state none, such as 2000-06"},
       {"keep-thin", MWCDR_OPTION_FLAG, "false",
        "keep months with few times, and use single times together with monthly means"}});
  return own;
}

}  // namespace mwcdr::forward
