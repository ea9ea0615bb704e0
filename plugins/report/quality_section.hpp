// The section on quality: the findings, and each satellite's noise and coverage.
#pragma once

#include <mwcdr/findings.hpp>

#include "sections.hpp"

namespace mwcdr::report {

// Figures and tables of what was dropped, doubted and repaired. Their size has a bound.
std::string finding_figures(const std::vector<Finding>& findings);

class QualitySection {
 public:
  // Takes the noise and the days of scans that a record has by satellite, if any.
  void add(const Dataset& record, const std::string& title);
  // Nothing if there is neither such a record nor a finding.
  std::optional<Section> section(const Context& context) const;

 private:
  std::multimap<std::string, std::string> figures_;  // by the record's title
};

}  // namespace mwcdr::report
