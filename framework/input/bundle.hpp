// Lists a bundle as the folder that it would unpack to.
#pragma once

#include "input/unpacker.hpp"

namespace mwcdr::host {

// A member is named "bundle/its/path". Throws BadInput, with the cause alone, if none can be read.
Listing list_members(Bundle bundle, Unpacker& unpacker);

}  // namespace mwcdr::host
