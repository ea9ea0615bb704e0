// Chooses where an MSU swath's target temperatures come from, and says so.
#pragma once

#include <mwcdr/context.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {

// The swath comes with the estimates of read_scans. The context has the decoder's options.
void settle_targets(const Context& context, const Records& records, const Part& part,
                    Dataset& swath);

}  // namespace mwcdr::l1b::msu
