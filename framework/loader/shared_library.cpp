// Opens a shared library, and finds the folder of the built-in plugins.
#include "loader/shared_library.hpp"

#include <dlfcn.h>

#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <mwcdr/error.hpp>

namespace mwcdr::host {
namespace {

// Boost wraps the loader's own words in a misleading text of its own.
std::string loader_cause(const std::string& message, const std::string& path) {
  const std::string_view opening = "(dlerror system message: ";
  const size_t start = message.find(opening);
  if (start == std::string::npos) return message;
  const size_t first = start + opening.size();
  const std::string cause = message.substr(first, message.rfind(')') - first);
  return cause.starts_with(path + ": ") ? cause.substr(path.size() + 2) : cause;
}

}  // namespace

const mwcdr_plugin* open_plugin(const std::string& absolute_path) {
  namespace mode = boost::dll::load_mode;
  boost::dll::shared_library library;
  try {
    // Boost has no name for RTLD_NODELETE, but passes it on.
    library.load(absolute_path,
                 mode::rtld_now | mode::rtld_local | static_cast<mode::type>(RTLD_NODELETE));
  } catch (const std::system_error& error) {
    throw Error(loader_cause(error.what(), absolute_path));
  }
  if (!library.has("mwcdr_plugin_entry")) {
    throw Error("it does not export the symbol mwcdr_plugin_entry");
  }
  return library.get<decltype(mwcdr_plugin_entry)>("mwcdr_plugin_entry")(MWCDR_ABI_MAJOR,
                                                                         MWCDR_ABI_MINOR);
}

std::string built_in_folder() {
  return std::filesystem::canonical(boost::dll::this_line_location()).parent_path() / "mwcdr";
}

}  // namespace mwcdr::host
