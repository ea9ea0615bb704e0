#include <mwcdr/step.hpp>

namespace mwcdr::merge {
const mwcdr_step* merge_step();
}  // namespace mwcdr::merge

MWCDR_PLUGIN("merge", MWCDR_VERSION, mwcdr::merge::merge_step())
