// Finds the messages in a BUFR file, editions 2 to 4, without unpacking them.
#pragma once

#include <mwcdr/field.hpp>
#include <string>
#include <vector>

namespace mwcdr {

struct BufrFrame {
  Bytes message;
  Bytes data;  // section 4 without its four bytes of length
  int category;
  size_t subsets;
  bool compressed;
  int descriptor;       // the first, as FXXYYY: 310008
  int subcategory = 0;  // the centre's own
  Bytes descriptors{};  // all, in two bytes each
};

// FXXYYY from the 16 bits in which a descriptor is stored.
constexpr int bufr_descriptor(int bits) {
  return (bits >> 14) * 100000 + (bits >> 8 & 63) * 1000 + (bits & 255);
}

struct BufrFrames {
  std::vector<BufrFrame> whole;
  size_t broken = 0;  // cut, or with sections that do not fit
};

// Other bytes, such as bulletin headers, may come before and between the messages.
bool has_bufr_signature(Bytes head);
// The data category of the first message, of which only the start is needed; -1 if there is none.
int first_bufr_category(Bytes head);
BufrFrames find_bufr_frames(Bytes file);

// Says how many messages are broken or, though whole, were `unreadable`; "" if none.
std::string describe_bufr_loss(const BufrFrames& frames, size_t unreadable);

}  // namespace mwcdr
