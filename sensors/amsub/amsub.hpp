// AMSU-B level 1b: counts to antenna temperature.
#pragma once

#include <mwcdr/klm.hpp>

namespace mwcdr::l1b {

void read_amsub(const KlmFile& file, bool correct_interference, const SwathArrays& swath);

}  // namespace mwcdr::l1b
