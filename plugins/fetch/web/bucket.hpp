// The listing of an S3 bucket that needs no login.
#pragma once

#include "web/client.hpp"

namespace mwcdr::fetch {

// A file as its server describes it.
struct RemoteObject {
  std::string key;  // in its bucket, as it came; "" for a file that has an address of its own
  int64_t size = kUnknownSize;
  std::string etag{};
  std::string modified{};
};

// Every page of the objects whose keys start with `prefix`, with retries. Throws Failure.
std::vector<RemoteObject> list_bucket(Client& client, const Address& bucket,
                                      const std::string& prefix);

// Such as " (NoSuchBucket)" for the body of an S3 error; else "".
std::string bucket_error(std::string_view body);

}  // namespace mwcdr::fetch
