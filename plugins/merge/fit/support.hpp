// Finds which coefficients the overlaps can settle.
#pragma once

#include "fit/problem.hpp"

namespace mwcdr::merge {

// Asks each listed term about each family. What must be left out throws, unless the user accepts
// it.
Support find_support(const Model& model, const FitRules& rules, MergeLog& log);

}  // namespace mwcdr::merge
