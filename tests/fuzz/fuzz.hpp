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

// Each file defines this. seeds.py has the first inputs under the same names.
std::map<std::string, Parser> parsers();

}  // namespace mwcdr::fuzz
