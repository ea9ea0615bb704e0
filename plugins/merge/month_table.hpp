// Reads a table of the months to use or drop. docs/merge.md gives the columns.
#pragma once

#include <mwcdr/calendar.hpp>
#include <mwcdr/context.hpp>

#include "rules.hpp"

namespace mwcdr::merge {

inline constexpr MonthSpan kAllTime{0, month_number(9999, 12)};

// The rules of the data file `name` that hold for a layer. Throws BadInput.
std::vector<MonthRule> read_month_rules(const Context& context, const std::string& name,
                                        const std::string& layer);

}  // namespace mwcdr::merge
