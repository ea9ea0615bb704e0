// The size that the header of a NetCDF-3 file implies. The library reads zeros past the end of such
// a file, and a packed zero is a plausible value.
#pragma once

#include <cstdint>
#include <istream>

namespace mwcdr {

// Throws BadInput if a file of `size` bytes is in the classic, 64-bit offset or 64-bit data format,
// and is cut short or has an impossible header. Does nothing for any other format.
void check_classic_size(std::istream& file, uint64_t size);

}  // namespace mwcdr
