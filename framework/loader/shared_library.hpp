// The part of the loader that knows Boost.DLL.
#pragma once

#include <mwcdr/plugin.h>

#include <string>

namespace mwcdr::host {

// Loads a plugin for good and calls its entry point. Throws Error with the cause alone.
const mwcdr_plugin* open_plugin(const std::string& absolute_path);

// The folder that holds libmwcdr, wherever it has been moved to.
std::string library_folder();

}  // namespace mwcdr::host
