// Reads the method, the tables of months and the options of the step `merge`.
#pragma once

#include "method/rules.hpp"

namespace mwcdr::merge {

// A method's, with the step's options applied.
Rules chosen_rules(const Context& context, const std::string& method, const std::string& layer);

}  // namespace mwcdr::merge
