// JSON for the framework's notes and listings.
#pragma once

#include <nlohmann/json.hpp>

namespace mwcdr::host {

using Json = nlohmann::ordered_json;

// A file name need not be UTF-8; its other bytes are replaced. An indent of -1 gives one line.
inline std::string json_text(const Json& value, int indent = 2) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace mwcdr::host
