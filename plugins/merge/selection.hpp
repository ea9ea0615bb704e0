// Which satellite-months a merge uses.
#pragma once

#include "rules.hpp"

namespace mwcdr::merge {

struct LeftOut {
  std::string platform;
  int month;
  std::string reason;
};

// Removes thin months, and those that the table of months or a rerun excludes, and then flights
// with no month left.
std::vector<LeftOut> select_months(std::vector<Flight>& flights, const Rules& rules, bool keep_thin,
                                   Remarks& remarks);

}  // namespace mwcdr::merge
