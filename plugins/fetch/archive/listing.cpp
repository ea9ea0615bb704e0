// Lists a collection period by period, keeps the keys that fit, and finds the gaps.
#include "archive/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::fetch {
namespace {

// An archive that is brought up to date daily is not yet expected to have the latest files.
constexpr double kUsualDelay = 2 * kSecondsPerDay;

void set_object(RemoteFile& file, RemoteObject object) {
  file.object = std::move(object);
  file.pieces.clear();
  if (file.collection->grib_fields.empty()) file.pieces = {{0, file.object.size}};
}

RemoteFile remote_file(const Collection& collection, const Address& address, RemoteObject object,
                       Moment moment, const std::string& name) {
  std::vector<std::string> path = split(collection.folder.filled(moment.start), "/");
  path.push_back(name);
  RemoteFile file{&collection, address, {}, moment, join(path, "/")};
  set_object(file, std::move(object));
  return file;
}

RemoteObject describe_file(Client& client, const Address& address) try {
  RemoteObject object;
  const auto keep = [&](const Reply& reply) {
    object = {"", reply.file_size, reply.etag, reply.modified};
  };
  with_retries(client,
               [&] { client.send({.address = address, .wants_body = false, .on_reply = keep}); });
  if (object.size == 0) object.size = kUnknownSize;  // some servers say so of every HEAD request
  return object;
} catch (const Failure& failure) {
  if (failure.http_status == 405 || failure.http_status == 501) return {};  // it knows only GET
  throw;
}

// A key goes into an address too, where "." and ".." would lead elsewhere.
bool is_safe_key(const std::string& key, const std::string& prefix) {
  const std::string enclosed = "/" + key + "/";
  return key.starts_with(prefix) && is_safe_name(last_name(key)) &&
         std::ranges::none_of(std::array{"//", "/./", "/../", "\\"}, [&](const char* step) {
           return enclosed.find(step) != std::string::npos;
         });
}

std::optional<Moment> first_match(const std::vector<NamePattern>& patterns, const std::string& name,
                                  Moment folder) {
  for (const NamePattern& pattern : patterns) {
    if (const std::optional<Moment> moment = pattern.match(name, folder)) return moment;
  }
  return std::nullopt;
}

// A year, month or day counts if any of it lies in the span, and an hour by its start.
bool lies_in(Moment moment, TimeSpan span) {
  if (moment.precision == Precision::kNone) return true;
  return moment.start < span.end &&
         (moment.precision == Precision::kHour ? moment.start >= span.start
                                               : moment.end() > span.start);
}

void add_key(RemoteObject object, const std::string& prefix, Moment period, Listing& listing) {
  const Collection& collection = *listing.collection;
  if (object.key.ends_with('/')) return;  // stands for a folder
  if (!is_safe_key(object.key, prefix)) {
    listing.losses.push_back(
        {fmt::format("{}/{}", collection.bucket->name, percent_encoded(object.key, "/")),
         "the key is not a plain name within the folder that was listed"});
    return;
  }
  const std::string name = last_name(object.key);
  const std::optional<Moment> moment = first_match(collection.names, name, period);
  if (!moment && !first_match(collection.other_names, name, period))
    listing.unknown_keys.push_back(percent_encoded(object.key, "/"));
  if (!moment || !lies_in(*moment, listing.span) || object.size == 0) return;
  Address address = *collection.bucket;
  address.path = percent_encoded(object.key, "/");
  listing.files.push_back(remote_file(collection, address, std::move(object), *moment, name));
}

void list_period(Client& client, Moment period, Listing& listing) {
  for (const NamePattern& pattern : listing.collection->prefixes) {
    const std::string prefix = pattern.filled(period.start);
    for (RemoteObject& object : list_bucket(client, *listing.collection->bucket, prefix))
      add_key(std::move(object), prefix, period, listing);
    if (!listing.files.empty()) return;
  }
}

std::vector<Moment> periods_of(const Collection& collection, TimeSpan span) {
  const Precision precision = collection.prefixes.front().precision();
  if (span.start >= span.end) return {};
  if (precision == Precision::kNone) return {Moment{}};
  std::vector<Moment> periods;
  for (Moment period = Moment::around(span.start, precision); period.start < span.end;
       period.start = period.end()) {
    const bool is_between_files = precision == Precision::kHour && collection.interval > 0 &&
                                  std::fmod(period.start, collection.interval) != 0;
    if (!is_between_files) periods.push_back(period);
  }
  return periods;
}

// Calls add(i, part) for each i side by side, and joins the parts in order.
template <class Add>
void gather(const Client& client, size_t count, Listing& listing, const CountRequests& on_progress,
            const Add& add) {
  std::vector<Listing> parts(count, Listing{listing.collection, listing.span});
  std::atomic<size_t> done = 0;
  parallel_for(count, client.settings().connections, [&](size_t i) {
    add(i, parts[i]);
    on_progress(++done, count);
  });
  for (Listing& part : parts) {
    std::ranges::move(part.files, std::back_inserter(listing.files));
    std::ranges::move(part.losses, std::back_inserter(listing.losses));
    std::ranges::move(part.unknown_keys, std::back_inserter(listing.unknown_keys));
  }
}

// The path up to its edition, such as the month of a record's last update.
std::string without_edition(const RemoteFile& file) {
  const std::string mark = lower(file.collection->edition_mark);
  const std::string path = lower(file.path);
  for (size_t at = mark.empty() ? std::string::npos : path.find(mark, path.rfind('/') + 1);
       at != std::string::npos; at = path.find(mark, at + 1)) {
    if (std::isdigit(static_cast<uint8_t>(path[at + mark.size()])) != 0) return path.substr(0, at);
  }
  return file.path;
}

// Leaves one file for each path, and the latest of its editions.
void drop_rivals(Listing& listing) {
  std::map<std::string, RemoteFile> kept;
  for (const RemoteFile& file : listing.files) {
    RemoteFile& rival = kept.try_emplace(without_edition(file), file).first->second;
    if (file.path == rival.path && file.version() != rival.version()) {
      listing.losses.push_back({file.address.name + "/" + file.address.path,
                                "has the name of " + rival.address.path + ", and other content"});
    }
    if (file.path > rival.path) rival = file;
  }
  listing.files.clear();
  for (auto& entry : kept) listing.files.push_back(std::move(entry.second));
}

std::vector<std::string> gaps_in(const Listing& listing, TimeSpan expected) {
  const double interval = listing.collection->interval;
  if (interval == 0) return {};
  std::map<int64_t, int> counts;
  for (const RemoteFile& file : listing.files)
    ++counts[static_cast<int64_t>(std::floor(file.moment.start / interval))];
  const bool is_daily = interval == kSecondsPerDay;
  const auto text = [&](int64_t slot) {
    return format_time(static_cast<double>(slot) * interval).substr(0, is_daily ? 10 : 13);
  };
  const auto end = static_cast<int64_t>(std::ceil(expected.end / interval));
  std::vector<std::string> gaps;
  for (auto slot = static_cast<int64_t>(std::ceil(expected.start / interval)); slot < end; ++slot) {
    const int64_t first = slot;
    while (slot < end && counts[slot] < listing.collection->files_each_time) ++slot;
    if (slot == first + 1) gaps.push_back(text(first));
    if (slot > first + 1) {
      gaps.push_back(fmt::format("{} to {} ({} {})", text(first), text(slot - 1), slot - first,
                                 is_daily ? "days" : "times"));
    }
  }
  return gaps;
}

TimeSpan widened(TimeSpan span, double seconds) {
  return {span.start - seconds, span.end + seconds};
}

// The part of a span in which the collection has files.
TimeSpan while_running(const Collection& collection, TimeSpan span, double now) {
  if (!collection.is_dated()) return {};
  return {std::max(span.start, collection.start), std::min({span.end, collection.end, now})};
}

void list_keys(Client& client, TimeSpan months, double now, Listing& listing,
               const CountRequests& on_progress) {
  const Collection& collection = *listing.collection;
  const std::vector<Moment> periods =
      periods_of(collection, while_running(collection, listing.span, now));
  const std::string bucket = client.url(*collection.bucket);
  try {
    gather(client, periods.size(), listing, on_progress,
           [&](size_t i, Listing& part) { list_period(client, periods[i], part); });
  } catch (const Failure& failure) {
    // What it did give is not used, since the rest would pass for gaps.
    listing.losses.push_back(
        loss_of(fmt::format("{} in {}", collection.name, bucket), failure, collection));
    listing.has_failed = true;
    return;
  }
  drop_rivals(listing);
  if (!runs_during(collection, months, now)) return;
  const TimeSpan span = while_running(collection, widened(months, collection.margin), now);
  listing.gaps = gaps_in(listing, {span.start, std::min(span.end, now - kUsualDelay)});
  if (!listing.files.empty() || periods.empty()) return;
  listing.losses.push_back(loss_of(
      bucket + collection.prefixes.front().filled(periods.front().start),
      Failure(Failure::kMoved, fmt::format("the archive lists no {} file{}", collection.name,
                                           collection.is_dated() ? " of these months" : "")),
      collection));
}

}  // namespace

std::string RemoteFile::version() const {
  if (object.etag.empty() && object.modified.empty()) return "";
  // A bucket's ETag follows the content, while its date changes whenever the file is put again.
  const bool has_content_tag = collection->bucket && !object.etag.empty();
  return percent_encoded(
      fmt::format("{}/{}/{}/{}", object.size, object.etag, has_content_tag ? "" : object.modified,
                  join(collection->grib_fields, "")),
      "/:\"");
}

int64_t RemoteFile::wanted_size() const {
  int64_t bytes = 0;
  for (const ByteRange& piece : pieces) bytes += piece.count;
  return pieces.empty() ? kUnknownSize : bytes;
}

Loss loss_of(const std::string& name, const Failure& failure, const Collection& collection) {
  const bool may_have_moved =
      failure.kind == Failure::kMoved || failure.kind == Failure::kUnanswered;
  return {name, failure.what() + (may_have_moved ? "; if the archive has moved or changed, edit " +
                                                       collection.where
                                                 : "")};
}

bool runs_during(const Collection& collection, TimeSpan months, double now) {
  return !collection.is_dated() ||
         (months.start < std::min(collection.end, now) && months.end > collection.start);
}

Listing list_collection(Client& client, const Collection& collection, TimeSpan months, double now,
                        const CountRequests& on_progress, double further) {
  Listing listing{&collection, widened(months, collection.margin + further)};
  if (collection.bucket) {
    if (runs_during(collection, widened(months, further), now))
      list_keys(client, months, now, listing, on_progress);
    return listing;
  }
  gather(client, collection.files.size(), listing, on_progress, [&](size_t i, Listing& part) {
    const Address& address = collection.files[i];
    try {
      part.files.push_back(remote_file(collection, address, describe_file(client, address), {},
                                       last_name(address.path)));
    } catch (const Failure& failure) {
      part.losses.push_back(loss_of(client.url(address), failure, collection));
    }
  });
  drop_rivals(listing);
  return listing;
}

void look_up_again(Client& client, RemoteFile& file) {
  if (!file.collection->bucket) return set_object(file, describe_file(client, file.address));
  for (RemoteObject& object : list_bucket(client, *file.collection->bucket, file.object.key)) {
    if (object.key == file.object.key && object.size > 0)
      return set_object(file, std::move(object));
  }
  throw Failure(Failure::kLasting, "has left the archive since it was listed");
}

}  // namespace mwcdr::fetch
