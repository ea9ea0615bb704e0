// Orders findings.
#include "run/findings.hpp"

#include <tuple>

namespace mwcdr::host {

bool TableOrder::operator()(const Finding& first, const Finding& second) const {
  const auto key = [](const Finding& row) {
    return std::tie(row.platform, row.period.start, row.period.end, row.instrument, row.channel,
                    row.layers, row.whole_months, row.action, row.check, row.input, row.note);
  };
  return key(first) < key(second);
}

}  // namespace mwcdr::host
