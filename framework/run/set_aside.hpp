// Moves a superseded file to where no search for inputs finds it.
#pragma once

#include "run/run.hpp"

namespace mwcdr::host {

// Moves `path`, which lies in `folder` or below, to .superseded/ in that folder, and says so and
// why. If its name is taken there, it goes to .superseded/2/, and so on.
void set_aside(Run& run, const std::string& folder, const std::string& path,
               const std::string& reason);

}  // namespace mwcdr::host
