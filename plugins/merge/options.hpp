// Reads methods, tables of months and the options of the step `merge`.
#pragma once

#include <mwcdr/context.hpp>

#include "rules.hpp"

namespace mwcdr::merge {

// The method of the option `method`, with the other options applied.
Rules chosen_rules(const Context& context, const std::string& layer);
// The method whose fit measures the errors of `chosen`.
Rules error_model_rules(const Context& context, const std::string& layer, const Rules& chosen);
// The option `base`.
MonthSpan base_period(const Context& context);

}  // namespace mwcdr::merge
