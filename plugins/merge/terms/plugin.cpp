// The plugin that offers the built-in terms to the merge.
#include "terms.hpp"

MWCDR_PLUGIN("merge-terms", MWCDR_VERSION, mwcdr::merge::target_term(),
             mwcdr::merge::diurnal_term(), mwcdr::merge::offsets_term(), mwcdr::merge::scene_term(),
             mwcdr::merge::six_hour_term(), mwcdr::merge::four_hour_term(),
             mwcdr::merge::three_hour_term())
