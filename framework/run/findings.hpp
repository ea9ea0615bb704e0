// A set of findings, and its text as quality.csv has it.
#pragma once

#include <mwcdr/findings.hpp>
#include <set>

namespace mwcdr::host {

// By platform and time, and then by all the rest.
struct TableOrder {
  bool operator()(const Finding& first, const Finding& second) const;
};

using Findings = std::set<Finding, TableOrder>;

// The attribute in which a dataset that is made of a satellite-month keeps that month's table.
inline constexpr const char* kFindingsAttribute = "mwcdr_findings";

// As it would read back from a table, so that a finding is one row by whichever way it comes: in
// whole seconds, on one line, and with the input's name but not its folder.
Finding as_in_table(Finding finding);

// With the header.
std::string table_text(const Findings& findings);
// Also as a spreadsheet saves it. Throws BadInput, which starts with `name`.
Findings read_findings(std::string_view bytes, const std::string& name);

}  // namespace mwcdr::host
