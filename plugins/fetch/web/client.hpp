// HTTP requests, and the waits between tries.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "web/address.hpp"
#include "web/failure.hpp"

namespace mwcdr::fetch {

inline constexpr int64_t kUnknownSize = -1;

struct NetworkSettings {
  std::string endpoint{};
  std::string proxy{};  // if "", that of the environment, or none if there is an endpoint
  int connections = 1;
  int retries = 0;
  double retry_wait = 0;  // s, at most, before the first retry
  int timeout = 60;       // s without a byte
  // Throws if the work is to stop. It is called often, and on any thread.
  std::function<void()> stop_if_cancelled = [] {};
};

// The heading of a reply with a status of 200 or 206.
struct Reply {
  bool is_partial = false;
  int64_t first_byte = 0;
  int64_t file_size = kUnknownSize;
  bool shows_its_end = false;  // else a cut connection looks like the end of the file
  std::string etag;
  std::string modified;
};

struct Request {
  Address address;
  bool wants_body = true;
  std::string range{};  // "first-last"
  std::string if_match{};
  // Either may throw, which ends the request.
  std::function<void(const Reply&)> on_reply = [](const Reply&) {};
  std::function<void(std::string_view)> on_bytes = [](std::string_view) {};
};

// For any number of threads. It keeps connections open between requests.
class Client {
 public:
  explicit Client(NetworkSettings settings);

  const NetworkSettings& settings() const { return settings_; }
  std::string url(const Address& address) const { return router_.url(address); }

  // One try, with the redirects that the router allows. Throws Failure.
  void send(const Request& request);
  // The same, for a listing or an index.
  std::string read(const Address& address);
  // "A has moved to B" for the first permanent redirect that was followed; else "".
  std::string first_move();

 private:
  using Handle = std::unique_ptr<void, void (*)(void*)>;

  Handle idle_handle();
  void configure(void* handle) const;

  NetworkSettings settings_;
  Router router_;
  std::mutex mutex_;
  std::vector<Handle> idle_;
  std::string first_move_;
};

// Counts the failures of one piece of work.
class Retries {
 public:
  explicit Retries(const NetworkSettings& settings) : settings_(settings) {}

  // Waits for the next try, or throws if there is to be none.
  void wait_after(const Failure& failure);
  void note_headway() { failures_ = 0; }

 private:
  const NetworkSettings& settings_;
  int failures_ = 0;
};

template <class Action>
auto with_retries(const Client& client, const Action& action) {
  for (Retries retries(client.settings());;) {
    try {
      return action();
    } catch (const Failure& failure) {
      retries.wait_after(failure);
    }
  }
}

}  // namespace mwcdr::fetch
