// Downloads each file from where it was left, and checks that all its bytes are of one version.
#include "archive/download.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mwcdr/parallel.hpp>
#include <mwcdr/text.hpp>
#include <utility>

#include "archive/grib_index.hpp"
#include "archive/local_copy.hpp"

namespace mwcdr::fetch {
namespace {

constexpr size_t kMostIndexesForSize = 32;
constexpr int kMostUnansweredInARow = 8;

// A proxy may make an ETag weak, and a listing may leave its quotes out.
std::string bare_etag(std::string_view etag) {
  if (etag.starts_with("W/")) etag.remove_prefix(2);
  return join(split(etag, "\""), "");
}

// "" for one that cannot stand in If-Match, or that would break out of the header.
std::string strong_etag(const std::string& etag) {
  const std::string bare = bare_etag(etag);
  if (bare.empty() || etag.starts_with("W/") || percent_encoded(bare, ":/+=;,") != bare) return "";
  return '"' + bare + '"';
}

// Not every server heeds If-Match.
void require_listed_version(const Reply& reply, const RemoteFile& file) {
  const auto differ = [](const std::string& a, const std::string& b) {
    return !a.empty() && !b.empty() && a != b;
  };
  if (reply.file_size >= 0 && file.object.size >= 0 && reply.file_size != file.object.size) {
    throw Failure(Failure::kChanged, fmt::format("has {} bytes, but is listed with {}",
                                                 reply.file_size, file.object.size));
  }
  if (differ(bare_etag(reply.etag), bare_etag(file.object.etag)) ||
      (!file.collection->bucket && differ(reply.modified, file.object.modified)))
    throw Failure(Failure::kChanged, "is not the version that is listed");
}

bool is_web_page(const std::string& head) {
  const std::string text = lower(trim(head));
  return text.starts_with("<!doctype html") || text.starts_with("<html");
}

class FileDownload {
 public:
  FileDownload(Client& client, RemoteFile file, LocalCopy& copy,
               const std::function<void(int64_t)>& on_headway, int64_t already_counted)
      : client_(client),
        file_(std::move(file)),
        copy_(copy),
        on_headway_(on_headway),
        counted_(already_counted) {}

  // See LocalCopy::finish.
  std::string run() {
    int64_t furthest = counted_;
    for (Retries retries(client_.settings());;) {
      find_pieces(client_, file_);
      copy_.start(file_);
      try {
        fetch_missing_pieces();
        check_content();
        return copy_.finish(file_);
      } catch (const Failure& failure) {
        if (copy_.size() > furthest) retries.note_headway();
        furthest = std::max(furthest, copy_.size());
        retries.wait_after(failure);
        if (failure.kind == Failure::kChanged) look_up_again(client_, file_);
      }
    }
  }

  int64_t received() const { return received_; }

 private:
  bool is_whole_file() const { return file_.collection->grib_fields.empty(); }

  void fetch_missing_pieces() {
    int64_t end = 0;  // of the piece, in our copy
    for (const ByteRange& piece : file_.pieces) {
      if (piece.count == kUnknownSize) return fetch_range(piece);
      end += piece.count;
      const int64_t missing = end - copy_.size();
      if (missing > 0) fetch_range({piece.first + piece.count - missing, missing});
    }
  }

  void fetch_range(ByteRange range) {
    const bool is_sized = range.count != kUnknownSize;
    const int64_t end = copy_.size() + range.count;
    const auto on_reply = [&](const Reply& reply) {
      require_listed_version(reply, file_);
      if (reply.is_partial && reply.first_byte != range.first)
        throw Failure(Failure::kPassing, "the server sends other bytes than were asked for");
      if (!is_sized && (!reply.shows_its_end || reply.is_partial))
        throw Failure(Failure::kLasting, "the server gives no size, so a cut could not be told");
      if (reply.is_partial) return;
      if (!is_whole_file()) throw Failure(Failure::kLasting, "the server takes no byte ranges");
      copy_.clear();
    };
    const auto on_bytes = [&](std::string_view bytes) {
      received_ += std::ssize(bytes);
      if (is_sized && copy_.size() + std::ssize(bytes) > end)
        reject(Failure::kChanged, "the server sends more bytes than are listed");
      copy_.append(bytes);
      on_headway_(copy_.size() - std::exchange(counted_, copy_.size()));
    };
    const bool wants_part = range.first > 0 || !is_whole_file();
    client_.send({
        .address = file_.address,
        .range = wants_part ? fmt::format("{}-{}", range.first, range.first + range.count - 1) : "",
        .if_match = strong_etag(file_.object.etag),
        .on_reply = on_reply,
        .on_bytes = on_bytes,
    });
    if (is_sized && copy_.size() < end) {
      throw Failure(Failure::kPassing,
                    fmt::format("ends after {} of {} bytes", copy_.size(), file_.wanted_size()));
    }
  }

  void check_content() {
    if (copy_.size() == 0) reject(Failure::kMoved, "is empty");
    if (is_web_page(copy_.read(256))) reject(Failure::kMoved, "is a web page, not data");
    if (!is_whole_file() && !is_whole_grib(copy_.read(copy_.size())))
      reject(Failure::kChanged, "the bytes that its index names are not whole GRIB messages");
  }

  [[noreturn]] void reject(Failure::Kind kind, const char* cause) {
    copy_.clear();
    throw Failure(kind, cause);
  }

  Client& client_;
  RemoteFile file_;
  LocalCopy& copy_;
  const std::function<void(int64_t)>& on_headway_;
  int64_t counted_;  // of the copy's bytes, those that the progress includes
  int64_t received_ = 0;
};

// To read every index would double the requests of a long period, so some stand for the rest.
void read_some_indexes(Client& client, std::vector<RemoteFile>& files) {
  const size_t count = std::min(files.size(), kMostIndexesForSize);
  parallel_for(count, client.settings().connections, [&](size_t i) {
    try {
      find_pieces(client, files[i * files.size() / count]);
    } catch (const Failure&) {
      return;  // The download tries again, and names the cause.
    }
  });
}

}  // namespace

DownloadPlan plan_downloads(Client& client, const Listing& listing, const std::string& output,
                            bool redo) {
  DownloadPlan plan;
  std::ranges::copy_if(listing.files, std::back_inserter(plan.files), [&](const RemoteFile& file) {
    return redo || output.empty() || !is_up_to_date(output, file);
  });
  read_some_indexes(client, plan.files);
  int64_t known_bytes = 0;
  int64_t known_files = 0;
  for (const RemoteFile& file : plan.files) {
    if (file.wanted_size() == kUnknownSize) continue;
    known_bytes += file.wanted_size();
    ++known_files;
    if (!output.empty()) plan.bytes -= std::min(unfinished_size(output, file), file.wanted_size());
  }
  const int64_t guessed_files = std::ssize(plan.files) - known_files;
  plan.is_exact = guessed_files == 0;
  plan.bytes += known_bytes + guessed_files * (known_bytes / std::max<int64_t>(known_files, 1));
  return plan;
}

void download(Client& client, const std::vector<RemoteFile>& files, const std::string& output,
              bool redo, const std::function<void(int64_t)>& on_headway, Downloads& done) {
  std::mutex mutex;
  std::atomic<int> unanswered_in_a_row = 0;
  parallel_for(files.size(), client.settings().connections, [&](size_t i) {
    const RemoteFile& file = files[i];
    if (unanswered_in_a_row >= kMostUnansweredInARow) {
      const std::lock_guard lock(mutex);
      ++done.not_tried;
      return;
    }
    LocalCopy copy(output, file, client.settings().stop_if_cancelled);
    if (!redo && is_up_to_date(output, file)) return;  // another run has just brought it
    FileDownload transfer(client, file, copy, on_headway, unfinished_size(output, file));
    try {
      const std::string set_aside = transfer.run();
      unanswered_in_a_row = 0;
      const std::lock_guard lock(mutex);
      ++done.files;
      done.bytes += transfer.received();
      if (!set_aside.empty()) done.set_aside.push_back(set_aside);
    } catch (const Failure& failure) {
      if (failure.kind == Failure::kUnanswered) ++unanswered_in_a_row;
      const std::lock_guard lock(mutex);
      done.losses.push_back(loss_of(client.url(file.address), failure, *file.collection));
    }
  });
}

}  // namespace mwcdr::fetch
