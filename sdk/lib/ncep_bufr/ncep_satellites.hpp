// Which satellite a code in a dump stands for, and which footprints cannot be that satellite's.
#pragma once

#include <mwcdr/ncep_dump.hpp>

namespace mwcdr::ncep {

struct Attribution {
  std::vector<Part> parts;  // `index` is the place of the type
  Names left_out;           // footprints that are known to be false, with the reason
  Names lost;               // those that may be true
};

Attribution attribute(const Context& context, const Format& format,
                      const std::vector<Holding>& holdings);

// The codes that stand for a part's satellite, as for a Selection.
std::map<int, std::pair<double, double>> codes_of(const Context& context, const Part& part);

}  // namespace mwcdr::ncep
