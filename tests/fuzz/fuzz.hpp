// How a file fuzz_NAME.cpp offers its parsers to run.sh, which makes one program of each such file.
//
// The file names what it is built with in comment lines that begin "// sources:" (paths from the
// top of the tree, which may be patterns) and "// flags:" (for the compiler and linker).
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>

namespace mwcdr::fuzz {

// It may throw BadInput or NotMyFormat. Any other exception is a finding.
using Parser = void (*)(std::span<const uint8_t> bytes);

using Parsers = std::map<std::string, Parser>;

inline Parsers& parsers() {
  static Parsers all;
  return all;
}

// Each file makes one of these, as a constant. seeds.py has the first inputs under the same names.
struct Offer {
  explicit Offer(Parsers some) { parsers().merge(some); }
};

}  // namespace mwcdr::fuzz
