// WMO BUFR in the ATOVS templates 310008, 310009 and 310010.
#pragma once

#include <mwcdr/bufr_frames.hpp>
#include <mwcdr/footprint_decoder.hpp>

namespace mwcdr {

// Throws NotMyFormat if no message has such a template and a microwave instrument.
FootprintFile read_atovs(Bytes file, const std::string& kind);

}  // namespace mwcdr
