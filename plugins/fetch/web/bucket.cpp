// Reads S3's ListObjectsV2, page by page.
#include "web/bucket.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>
#include <pugixml.hpp>
#include <set>

namespace mwcdr::fetch {
namespace {

constexpr size_t kMostKeys = 5'000'000;
constexpr size_t kMostPages = 100'000;
constexpr double kLargestObject = 1e14;  // bytes

struct Page {
  std::vector<RemoteObject> objects;
  std::string next_token;  // "" on the last page
};

// S3 may break a reply off after it has sent the status 200, so any flaw is worth another try.
Page parse_page(std::string_view body) {
  const auto broken = [](const std::string& flaw) {
    return Failure(Failure::kPassing, "the listing " + flaw);
  };
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(body.data(), body.size());
  const pugi::xml_node result = document.child("ListBucketResult");
  if (!result) throw broken("is not that of an S3 bucket" + bucket_error(body));
  if (!parsed) throw broken(fmt::format("is broken XML ({})", parsed.description()));
  const std::optional<bool> has_more = parse_flag(result.child_value("IsTruncated"));
  Page page{{}, has_more.value_or(false) ? result.child_value("NextContinuationToken") : ""};
  if (!has_more || (*has_more && page.next_token.empty()))
    throw broken("neither ends nor says where it goes on");
  const bool is_encoded = std::string_view(result.child_value("EncodingType")) == "url";
  for (const pugi::xml_node entry : result.children("Contents")) {
    const std::string key = entry.child_value("Key");
    const double size = parse_number(entry.child_value("Size")).value_or(-1);
    if (key.empty() || size < 0 || size > kLargestObject || size != std::floor(size))
      throw broken("has an entry without a key or a size");
    page.objects.push_back({is_encoded ? percent_decoded(key) : key, static_cast<int64_t>(size),
                            entry.child_value("ETag"), entry.child_value("LastModified")});
  }
  return page;
}

}  // namespace

std::vector<RemoteObject> list_bucket(Client& client, const Address& bucket,
                                      const std::string& prefix) {
  std::vector<RemoteObject> objects;
  std::set<std::string> tokens;
  for (std::string token;;) {
    const Address address{bucket.server, bucket.name,
                          "?list-type=2&encoding-type=url&prefix=" + percent_encoded(prefix) +
                              (token.empty() ? "" : "&continuation-token=") +
                              percent_encoded(token)};
    const Page page = with_retries(client, [&] { return parse_page(client.read(address)); });
    objects.insert(objects.end(), page.objects.begin(), page.objects.end());
    token = page.next_token;
    if (token.empty()) return objects;
    if (!tokens.insert(token).second || tokens.size() > kMostPages || objects.size() > kMostKeys)
      throw Failure(Failure::kLasting, "the listing does not end");
  }
}

std::string bucket_error(std::string_view body) {
  pugi::xml_document document;
  document.load_buffer(body.data(), body.size());
  const std::string code = document.child("Error").child_value("Code");
  return code.empty() ? "" : " (" + percent_encoded(code.substr(0, 60)) + ")";
}

}  // namespace mwcdr::fetch
