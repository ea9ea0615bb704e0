// Sends requests with libcurl, and sorts their failures into those that may pass and the rest.
#include "web/client.hpp"

#include <curl/curl.h>
#include <fmt/core.h>

#include <array>
#include <chrono>
#include <cinttypes>
#include <cmath>
#include <mwcdr/text.hpp>
#include <random>
#include <thread>
#include <utility>

#include "web/bucket.hpp"

namespace mwcdr::fetch {
namespace {

constexpr int kMostRedirects = 8;
constexpr size_t kMostBytesRead = size_t{32} << 20;  // A page of a listing has under 1 MiB.
constexpr size_t kMostErrorBytes = 64 << 10;
constexpr double kLongestWait = 20;  // times the first, as in Amazon's own clients

template <class Value>
void set_option(CURL* handle, CURLoption option, Value value) {
  const CURLcode code = curl_easy_setopt(handle, option, value);
  if (code != CURLE_OK)
    throw Error(fmt::format("libcurl refuses a setting: {}", curl_easy_strerror(code)));
}

Failure::Kind kind_of_status(long status) {
  if (status == 412 || status == 416) return Failure::kChanged;
  if (status == 408 || status == 429 || (status >= 500 && status != 501)) return Failure::kPassing;
  return status == 407 ? Failure::kLasting : Failure::kMoved;
}

Failure::Kind kind_of_code(CURLcode code) {
  switch (code) {
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
    case CURLE_URL_MALFORMAT: return Failure::kLasting;
    default: return Failure::kPassing;
  }
}

// One request and its reply.
class Exchange {
 public:
  Exchange(CURL* handle, const Request& request, const NetworkSettings& settings)
      : handle_(handle), request_(request), settings_(settings) {}

  // Gives the address of a redirect, or "" when the request is done.
  std::string run(const std::string& url) {
    const std::string condition = "If-Match: " + request_.if_match;
    const std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers(
        request_.if_match.empty() ? nullptr : curl_slist_append(nullptr, condition.c_str()),
        curl_slist_free_all);
    set_option(handle_, CURLOPT_URL, url.c_str());
    set_option(handle_, request_.wants_body ? CURLOPT_HTTPGET : CURLOPT_NOBODY, 1L);
    set_option(handle_, CURLOPT_RANGE, request_.range.empty() ? nullptr : request_.range.c_str());
    set_option(handle_, CURLOPT_HTTPHEADER, headers.get());
    set_option(handle_, CURLOPT_ERRORBUFFER, cause_.data());
    set_option(handle_, CURLOPT_WRITEFUNCTION, on_bytes);
    set_option(handle_, CURLOPT_WRITEDATA, this);
    set_option(handle_, CURLOPT_XFERINFOFUNCTION, on_tick);
    set_option(handle_, CURLOPT_XFERINFODATA, this);
    set_option(handle_, CURLOPT_NOPROGRESS, 0L);
    const CURLcode code = curl_easy_perform(handle_);
    if (stopped_by_) std::rethrow_exception(stopped_by_);
    if (code != CURLE_OK && status() < 300)
      throw Failure(kind_of_code(code), cause_[0] != 0 ? cause_.data() : curl_easy_strerror(code));
    if (is_success()) {
      announce();
      return "";
    }
    const char* target = nullptr;
    curl_easy_getinfo(handle_, CURLINFO_REDIRECT_URL, &target);
    if (target != nullptr) return target;
    throw Failure(kind_of_status(status()),
                  fmt::format("the server answers {}{}", status(), bucket_error(error_body_)),
                  status());
  }

  long status() const { return number(CURLINFO_RESPONSE_CODE); }

 private:
  long number(CURLINFO what) const {
    long value = 0;
    curl_easy_getinfo(handle_, what, &value);
    return value;
  }

  std::string header(const char* name) const {
    curl_header* found = nullptr;
    return curl_easy_header(handle_, name, 0, CURLH_HEADER, -1, &found) == CURLHE_OK ? found->value
                                                                                     : "";
  }

  bool is_success() const { return status() == 200 || status() == 206; }

  void announce() {
    if (std::exchange(is_announced_, true)) return;
    curl_off_t length = kUnknownSize;
    curl_easy_getinfo(handle_, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &length);
    Reply reply{.is_partial = status() == 206,
                .file_size = length,
                .shows_its_end = length >= 0 || lower(header("Transfer-Encoding")) == "chunked" ||
                                 number(CURLINFO_HTTP_VERSION) >= CURL_HTTP_VERSION_2_0,
                .etag = header("ETag"),
                .modified = header("Last-Modified")};
    if (reply.is_partial) {
      reply.file_size = kUnknownSize;
      if (std::sscanf(header("Content-Range").c_str(), "bytes %18" SCNd64 "-%*[0-9]/%18" SCNd64,
                      &reply.first_byte, &reply.file_size) < 1)
        throw Failure(Failure::kPassing, "the server sends a part, and does not say which");
    }
    request_.on_reply(reply);
  }

  // No exception may pass through libcurl.
  template <class Action>
  bool succeeds(const Action& action) noexcept try {
    action();
    return true;
  } catch (...) {
    stopped_by_ = std::current_exception();
    return false;
  }

  static size_t on_bytes(char* bytes, size_t /*one*/, size_t count, void* user) {
    auto& self = *static_cast<Exchange*>(user);
    const bool goes_on = self.succeeds([&] {
      if (self.is_success()) {
        self.announce();
        self.request_.on_bytes({bytes, count});
      } else {
        self.error_body_.append(bytes, count);
      }
    });
    return goes_on && self.error_body_.size() <= kMostErrorBytes ? count : 0;
  }

  static int on_tick(void* user, curl_off_t /*to_get*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
                     curl_off_t /*sent*/) {
    auto& self = *static_cast<Exchange*>(user);
    return self.succeeds(self.settings_.stop_if_cancelled) ? 0 : 1;
  }

  CURL* handle_;
  const Request& request_;
  const NetworkSettings& settings_;
  std::array<char, CURL_ERROR_SIZE> cause_{};
  std::string error_body_;
  bool is_announced_ = false;
  std::exception_ptr stopped_by_;
};

}  // namespace

Client::Client(NetworkSettings settings)
    : settings_(std::move(settings)), router_(settings_.endpoint) {}

Client::Handle Client::idle_handle() {
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  const std::lock_guard lock(mutex_);
  if (idle_.empty()) idle_.emplace_back(curl_easy_init(), curl_easy_cleanup);
  Handle handle = std::move(idle_.back());
  idle_.pop_back();
  if (started != CURLE_OK || !handle) throw Error("libcurl cannot start");
  return handle;
}

void Client::configure(void* handle) const {
  set_option(handle, CURLOPT_PROTOCOLS_STR, "http,https");
  set_option(handle, CURLOPT_USERAGENT, "mwcdr/" MWCDR_VERSION);
  set_option(handle, CURLOPT_NOSIGNAL, 1L);
  set_option(handle, CURLOPT_BUFFERSIZE, 256L << 10);
  set_option(handle, CURLOPT_CONNECTTIMEOUT, long{settings_.timeout});
  set_option(handle, CURLOPT_LOW_SPEED_TIME, long{settings_.timeout});
  set_option(handle, CURLOPT_LOW_SPEED_LIMIT, 1L);
  // A proxy is another address too, so beside an endpoint only one that is named is used.
  if (router_.has_endpoint() || !settings_.proxy.empty()) {
    set_option(handle, CURLOPT_PROXY, settings_.proxy.c_str());
    set_option(handle, CURLOPT_NOPROXY, "");
  }
  for (const char* name : {"SSL_CERT_FILE", "CURL_CA_BUNDLE"}) {
    const char* path = std::getenv(name);
    if (path != nullptr && *path != 0) set_option(handle, CURLOPT_CAINFO, path);
  }
}

void Client::send(const Request& request) {
  Handle handle = idle_handle();
  const auto give_back = [this](Handle* used) {
    curl_easy_reset(used->get());  // It keeps its connections, and forgets our buffers.
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(*used));
  };
  const std::unique_ptr<Handle, decltype(give_back)> loan(&handle, give_back);
  configure(handle.get());
  std::string url = router_.url(request.address);
  for (int redirects = 0; redirects <= kMostRedirects; ++redirects) {
    settings_.stop_if_cancelled();
    Exchange exchange(handle.get(), request, settings_);
    const std::string target = exchange.run(url);
    if (target.empty()) return;
    const std::string from = std::exchange(url, router_.redirected(url, target));
    const std::lock_guard lock(mutex_);
    if (first_move_.empty() && (exchange.status() == 301 || exchange.status() == 308))
      first_move_ = fmt::format("{} has moved to {}", from, url);
  }
  throw Failure(Failure::kMoved, fmt::format("redirects more than {} times", kMostRedirects));
}

std::string Client::read(const Address& address) {
  std::string body;
  send({.address = address, .on_bytes = [&](std::string_view bytes) {
          if (body.append(bytes).size() <= kMostBytesRead) return;
          throw Failure(Failure::kMoved,
                        fmt::format("the reply is over the limit of {} MiB", kMostBytesRead >> 20));
        }});
  return body;
}

std::string Client::first_move() {
  const std::lock_guard lock(mutex_);
  return first_move_;
}

void Retries::wait_after(const Failure& failure) {
  if (failure.kind != Failure::kPassing && failure.kind != Failure::kChanged) throw failure;
  if (++failures_ > settings_.retries) {
    throw Failure(failure.kind == Failure::kPassing ? Failure::kUnanswered : Failure::kLasting,
                  failures_ == 1 ? failure.what()
                                 : fmt::format("{}, after {} tries", failure.what(), failures_));
  }
  // By chance, so that the connections do not all come back at once.
  std::random_device chance;
  const double longest = settings_.retry_wait * std::min(std::exp2(failures_ - 1), kLongestWait);
  const std::chrono::duration<double> wait(longest *
                                           std::uniform_real_distribution(0.5, 1.0)(chance));
  using Clock = std::chrono::steady_clock;
  for (const auto end = Clock::now() + wait; Clock::now() < end;) {
    settings_.stop_if_cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace mwcdr::fetch
