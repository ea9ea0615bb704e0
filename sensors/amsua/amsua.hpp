// AMSU-A level 1b: counts to antenna temperature.
#pragma once

#include <mwcdr/klm.hpp>

namespace mwcdr::l1b {

void read_amsua(const KlmFile& file, const SwathArrays& swath);

// After read_amsua: the channels whose coefficients mostly fail to turn the warm view's counts into
// the target's temperature. That exposes a coefficient stored at another scale.
std::vector<int> miscalibrated_channels(const KlmFile& file, const SwathArrays& swath);

}  // namespace mwcdr::l1b
