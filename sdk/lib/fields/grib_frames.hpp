// Finds the fields of a GRIB file and checks how they are framed, before ecCodes sees them: it
// aborts on some damaged messages. WMO Manual on Codes, FM 92.
#pragma once

#include <cstdint>
#include <istream>
#include <vector>

namespace mwcdr {

struct ByteRange {
  uint64_t start;
  uint64_t length;
};

// One field. NCEP puts several in a message of edition 2, and they share its first sections.
struct GribFrame {
  int edition;
  std::vector<ByteRange> sections;  // from the first to the data, which are the last
};

// Throws BadInput if the file is cut short or damaged.
std::vector<GribFrame> find_grib_frames(std::istream& file, uint64_t size);

// The field as a message of its own. Without `with_data`, most of its packed values are zeros.
std::vector<uint8_t> read_grib_message(std::istream& file, const GribFrame& frame, bool with_data);

}  // namespace mwcdr
