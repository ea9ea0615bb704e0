// A set of findings, in the order of quality.csv.
#pragma once

#include <mwcdr/findings.hpp>
#include <set>

namespace mwcdr::host {

// By platform and time, and then by all the rest.
struct TableOrder {
  bool operator()(const Finding& first, const Finding& second) const;
};

using Findings = std::set<Finding, TableOrder>;

}  // namespace mwcdr::host
