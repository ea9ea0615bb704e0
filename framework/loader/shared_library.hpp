// The part of the loader that knows Boost.DLL.
#pragma once

#include <mwcdr/plugin.h>

#include <string>

namespace mwcdr::host {

// Loads a plugin for good and calls its entry point. Throws Error with the cause alone.
const mwcdr_plugin* open_plugin(const std::string& absolute_path);

// The plugin folder beside libmwcdr, wherever that has been moved to.
std::string built_in_folder();

}  // namespace mwcdr::host
