// Reads a table of the months to use or drop. docs/merge.md gives the columns.
#pragma once

#include <mwcdr/context.hpp>

#include "method/rules.hpp"

namespace mwcdr::merge {

struct MonthTable {
  std::vector<MonthRule> rules{};
  bool is_of_findings = false;  // laid out as quality.csv
};

// The rules of the data file `name` that hold for a layer. Throws BadInput.
MonthTable read_month_rules(const Context& context, const std::string& name,
                            const std::string& layer);
// Throws if the table of the option `months` names a layer that is neither known nor at hand.
void check_own_month_table(const Context& context, const Names& at_hand);

}  // namespace mwcdr::merge
