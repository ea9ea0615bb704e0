// Which satellite-months a merge uses.
#pragma once

#include "method/rules.hpp"

namespace mwcdr::merge {

struct LeftOut {
  std::string platform;
  int month;
  std::string reason;
};

// Removes thin months, and those that the table of months or a rerun excludes, and then satellites
// with no month left.
std::vector<LeftOut> select_months(std::vector<SatelliteSeries>& satellites, const Rules& rules,
                                   bool keep_thin, MergeLog& log);

}  // namespace mwcdr::merge
