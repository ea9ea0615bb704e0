// JSON for the framework's notes and listings.
#pragma once

#include <nlohmann/json.hpp>

namespace mwcdr::host {

using Json = nlohmann::ordered_json;

// A file name need not be UTF-8; its other bytes are replaced.
inline std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace mwcdr::host
