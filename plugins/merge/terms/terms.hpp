// The four terms of the published error model (RSS C-ATBD 3.4.1.2 and 3.4.1.4), and three of ours.
#pragma once

#include <mwcdr/merge_term.hpp>

namespace mwcdr::merge {

const mwcdr_step* target_term();
const mwcdr_step* diurnal_term();
const mwcdr_step* offsets_term();
const mwcdr_step* scene_term();
const mwcdr_step* six_hour_term();
const mwcdr_step* four_hour_term();
const mwcdr_step* three_hour_term();

}  // namespace mwcdr::merge
