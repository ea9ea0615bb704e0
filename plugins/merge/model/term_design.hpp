// Takes in what a term says it is.
#pragma once

#include <mwcdr/merge_term.hpp>

namespace mwcdr::merge {

// A copy with every default filled in. Throws Error if it asks for what no fit can do.
TermDesign checked_design(const mwcdr_term_design& given, const std::string& term_name);

}  // namespace mwcdr::merge
