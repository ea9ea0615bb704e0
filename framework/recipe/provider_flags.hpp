// How a step that brings the inputs bears on the parameters of its recipe; see provider.h.
#pragma once

#include "recipe/recipe.hpp"

namespace mwcdr::host {

// Adds the parameters that a provider's files call for to those that the user has `given`. Throws
// UsageError for one that only a provider would use, if that is off.
void heed_provider(Run& run, const Recipe& recipe, OptionValues& given);

}  // namespace mwcdr::host
