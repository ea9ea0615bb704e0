// Takes addresses apart with libcurl's own parser, so that what is checked is what is contacted.
#include "web/address.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <mwcdr/text.hpp>

#include "web/failure.hpp"

namespace mwcdr::fetch {

std::optional<Address> Address::parse(const std::string& url) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> parsed(curl_url(), curl_url_cleanup);
  if (curl_url_set(parsed.get(), CURLUPART_URL, url.c_str(), 0) != CURLUE_OK) return std::nullopt;
  const auto part = [&](CURLUPart which, const char* mark = "", unsigned flags = 0) {
    char* text = nullptr;
    curl_url_get(parsed.get(), which, &text, flags);
    const std::unique_ptr<char, void (*)(void*)> owner(text, curl_free);
    return text != nullptr ? mark + std::string(text) : "";
  };
  const std::string scheme = part(CURLUPART_SCHEME);
  if (!is_one_of(scheme, "http https") || !part(CURLUPART_USER, "@").empty() ||
      !part(CURLUPART_FRAGMENT).empty())
    return std::nullopt;
  const std::string host = lower(part(CURLUPART_HOST));
  return Address{scheme + "://" + host + part(CURLUPART_PORT, ":", CURLU_NO_DEFAULT_PORT), host,
                 part(CURLUPART_PATH).substr(1) + part(CURLUPART_QUERY, "?")};
}

std::string percent_encoded(std::string_view text, std::string_view kept) {
  std::string encoded;
  for (const char letter : text) {
    const std::unique_ptr<char, void (*)(void*)> code(curl_easy_escape(nullptr, &letter, 1),
                                                      curl_free);
    if (!code) throw std::bad_alloc();
    encoded += kept.find(letter) != std::string_view::npos ? std::string(1, letter) : code.get();
  }
  return encoded;
}

std::string percent_decoded(std::string text) {
  std::replace(text.begin(), text.end(), '+', ' ');
  int size = 0;
  const std::unique_ptr<char, void (*)(void*)> plain(
      curl_easy_unescape(nullptr, text.c_str(), static_cast<int>(text.size()), &size), curl_free);
  if (!plain) throw std::bad_alloc();
  return {plain.get(), static_cast<size_t>(size)};
}

Router::Router(const std::string& endpoint) {
  if (endpoint.empty()) return;
  const std::optional<Address> address = Address::parse(std::string(trim(endpoint)));
  if (!address || address->path.find('?') != std::string::npos) {
    throw UsageError(
        "--endpoint and MWCDR_ENDPOINT take an address like http://host:port/folder, with no login "
        "or query");
  }
  endpoint_ = address->server + "/" + address->path;
  if (!endpoint_.ends_with('/')) endpoint_ += '/';
}

std::string Router::url(const Address& address) const {
  return (has_endpoint() ? endpoint_ + address.name : address.server) + "/" + address.path;
}

std::string Router::redirected(const std::string& from, const std::string& to) const {
  const auto refusal = [&](const char* reason) {
    return Failure(Failure::kMoved, fmt::format("redirects to {}, {}", in_quotes(to, 200), reason));
  };
  const std::optional<Address> address = Address::parse(to.substr(0, to.find('#')));
  if (!address) throw refusal("which is no plain web address");
  std::string url = address->server + "/" + address->path;
  if (has_endpoint() && !url.starts_with(endpoint_)) throw refusal("outside the endpoint");
  if (from.starts_with("https:") && !url.starts_with("https:"))
    throw refusal("which is not encrypted");
  return url;
}

}  // namespace mwcdr::fetch
