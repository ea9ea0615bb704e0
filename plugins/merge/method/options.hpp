// Reads the method, the tables of months and the options of the step `merge`.
#pragma once

#include "method/rules.hpp"

namespace mwcdr::merge {

// The method of the option `method`, with the other options applied.
Rules chosen_rules(const Context& context, const std::string& layer);

}  // namespace mwcdr::merge
