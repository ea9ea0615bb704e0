// What the angle and diurnal steps must know of a swath before they adjust it.
#pragma once

#include <mwcdr/instrument.hpp>

namespace mwcdr::adjust {

// The layer channels that it has.
std::vector<int32_t> channels_to_adjust(const Context& context, const Dataset& swath);
// Throws BadInput if its scans are not as wide as its instrument's.
const Instrument& instrument_of(const Context& context, const Dataset& swath);

}  // namespace mwcdr::adjust
