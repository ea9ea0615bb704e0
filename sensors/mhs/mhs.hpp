// MHS level 1b: counts to antenna temperature.
#pragma once

#include <mwcdr/klm.hpp>

namespace mwcdr::l1b {

void read_mhs(const KlmFile& file, const SwathArrays& swath);

}  // namespace mwcdr::l1b
