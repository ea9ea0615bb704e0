// From the inputs as the user names them to a list of files. Bundles are found later, by content.
#pragma once

#include "input/entry.hpp"

namespace mwcdr::host {

// An argument is a file, a folder or "@list". Within folders, hidden files are passed over, and so
// is what looks like mwcdr's own work in the `output` folder, whose data files have those endings.
Listing list_inputs(const Names& arguments, const std::string& output,
                    const Names& data_endings = {});

}  // namespace mwcdr::host
