// Where a request goes: to the archive itself, or to the user's mirror.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mwcdr::fetch {

struct Address {
  // None unless it is an http or https address, with no login or fragment.
  static std::optional<Address> parse(const std::string& url);

  std::string server;  // "https://host", with no closing slash
  std::string name;    // of the bucket or host, and so of its folder on a mirror
  std::string path;    // percent-encoded, with any query and no opening slash
};

// All but letters, digits, "-._~" and those in `kept`.
std::string percent_encoded(std::string_view text, std::string_view kept = "");
// With "+" for a blank, as S3 has it.
std::string percent_decoded(std::string text);

class Router {
 public:
  // "" for none. Throws UsageError if it is no address.
  explicit Router(const std::string& endpoint);

  bool has_endpoint() const { return !endpoint_.empty(); }
  std::string url(const Address& address) const;
  // The address to follow a redirect to. Throws Failure if it must not be contacted.
  std::string redirected(const std::string& from, const std::string& to) const;

 private:
  std::string endpoint_;  // with a closing slash
};

}  // namespace mwcdr::fetch
