// Scans a TOML text, passing over its strings, for what exceeds the limits.
#include "toml_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mwcdr/error.hpp>

namespace mwcdr {
namespace {

constexpr size_t kMostKeys = 10'000;  // with each part of a dotted one
constexpr size_t kDeepest = 32;       // parts of one key, and brackets within brackets

// The last letter of the string that starts at `at`.
size_t end_of_string(std::string_view text, size_t at) {
  const char quote = text[at];
  const std::string_view three = quote == '"' ? R"(""")" : "'''";
  const bool long_form = text.substr(at).starts_with(three);
  for (at += long_form ? 3 : 1; at < text.size(); ++at) {
    if (text[at] == '\\' && quote == '"') {
      ++at;
    } else if (long_form && text.substr(at).starts_with(three)) {
      return std::min(text.find_first_not_of(quote, at), text.size()) - 1;
    } else if (!long_form && (text[at] == quote || text[at] == '\n')) {
      return at;
    }
  }
  return text.size();
}

}  // namespace

void check_toml_limits(std::string_view text) {
  size_t keys = 0;
  size_t parts = 1;
  size_t depth = 0;
  bool in_value = false;  // of the outermost key
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '\'') at = end_of_string(text, at);
    if (letter == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (letter == '.') ++parts;
    if (letter == '[' || letter == '{') ++depth;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if (letter == '=' || (letter == ']' && !in_value)) keys += parts;
    if (letter == '=' || (letter == '\n' && depth == 0)) in_value = letter == '=';
    if (std::string_view("=,[]{}\n").find(letter) != std::string_view::npos) parts = 1;
    if (keys <= kMostKeys && parts <= kDeepest && depth <= kDeepest) continue;
    const std::string_view before = text.substr(0, at);
    throw BadInput(fmt::format("line {}: is over the limit of {}",
                               std::count(before.begin(), before.end(), '\n') + 1,
                               keys > kMostKeys ? fmt::format("{} keys", kMostKeys)
                                                : fmt::format("{} levels of nesting", kDeepest)));
  }
}

}  // namespace mwcdr
