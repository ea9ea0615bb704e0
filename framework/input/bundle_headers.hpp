// Goes through the headers of a tar or a zip, and notices where it is cut or damaged.
#pragma once

#include "input/unpacker.hpp"

namespace mwcdr::host {

struct MemberHeader {
  enum class Type { kFile, kFolder, kHardLink, kSymbolicLink };

  Type type;
  std::string name;       // as it is stored
  std::string target{};   // of a link
  std::string problem{};  // why it cannot be read
  int64_t offset = 0;
  int64_t size = 0;
};

struct BundleHeaders {
  std::vector<MemberHeader> members;  // in the bundle's order
  std::string problem;                // why there may have been more
};

// Throws BadInput, with the cause alone, if no member can be trusted.
BundleHeaders read_headers(const Bundle& bundle, Unpacker& unpacker);

}  // namespace mwcdr::host
