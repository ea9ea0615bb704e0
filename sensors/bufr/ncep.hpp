// NCEP's BUFR dumps of level 1b (1bamua, 1bamub, 1bmhs, 1bmsu). Their descriptors are local, and
// ecCodes has no tables for them.
#pragma once

#include <mwcdr/bufr_frames.hpp>
#include <mwcdr/footprint_decoder.hpp>

namespace mwcdr {

// `kind` is for the types that do not say. Throws NotMyFormat if no message is of a known type.
FootprintFile read_ncep(Bytes file, const std::string& kind);

}  // namespace mwcdr
