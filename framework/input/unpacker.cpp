// Unpacks compressed and bundled inputs when they are needed.
#include "input/unpacker.hpp"

#include <fmt/core.h>

#include "input/archive_reader.hpp"
#include "input/gzip.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kMostCompressions = 4;
// A copy may be this many times the size of the file that it comes from. Real fields pack by less
// than 20. Whatever that size, it may take 1 GiB, and with its runs of zeros measure 16 GiB.
constexpr int64_t kMostUnpackingRatio = 200;
constexpr int64_t kRoomForAnyCopy = int64_t{1} << 30;
constexpr int64_t kSizeOfAnyCopy = int64_t{16} << 30;
constexpr int64_t kLargestQuickGzip = int64_t{16} << 20;

int64_t outermost_size(const InputEntry& entry) {
  return entry.bytes ? std::ssize(*entry.bytes) : entry.status.size;
}

bool copied_by_libdeflate(const InputEntry& entry, Copy& copy) {
  if (entry.member || outermost_size(entry) > kLargestQuickGzip) return false;
  const Content content = loose_content(entry);
  Buffer packed;
  Buffer plain;
  uint8_t* into = packed.reserve(content.size);
  const auto whole = inflate_at_once({into, content.read(0, into, content.size)}, plain);
  if (whole) copy.append(*whole);
  return whole.has_value();
}

}  // namespace

PlainStream decompressed(std::unique_ptr<Stream> stored) {
  PlainStream plain{std::move(stored), {}};
  while (const std::optional<Compression> layer = compression_of(plain.stream->peek())) {
    if (plain.layers.size() == kMostCompressions) {
      throw BadInput(fmt::format("is compressed more than {} times over", kMostCompressions));
    }
    plain.layers.push_back(*layer);
    plain.stream = *layer == Compression::kGzip
                       ? gzip_stream(std::move(plain.stream))
                       : decompressed_stream(std::move(plain.stream), *layer);
  }
  return plain;
}

Content loose_content(const InputEntry& entry) {
  return {.size = outermost_size(entry),
          .file = entry.bytes ? nullptr : std::make_shared<OpenFile>(entry.name),
          .bytes = entry.bytes};
}

int64_t stored_size(const InputEntry& entry) {
  return entry.member ? entry.member->size : outermost_size(entry);
}

std::unique_ptr<Stream> Unpacker::stored(const InputEntry& entry) {
  if (!entry.member) return stream_of(loose_content(entry));
  return member_stream(content_of(*entry.member->bundle), *entry.member);
}

Content Unpacker::content_of(const Bundle& bundle, std::string* loss) {
  if (bundle.in_place) return loose_content(bundle.entry);
  const std::shared_ptr<const Copy> copy = copy_of(bundle.entry, true);
  if (loss != nullptr) *loss = copy->loss;
  try {
    return {.size = copy->size(), .file = std::make_shared<OpenFile>(copy->path()), .lease = copy};
  } catch (const BadInput&) {
    stop_if_cancelled();  // which removes the copies
    throw;
  }
}

std::shared_ptr<const Copy> Unpacker::copy_of(const InputEntry& entry, bool of_bundle) try {
  const std::string key =
      fmt::format("{} {} {} {} {}", of_bundle, static_cast<const void*>(entry.bytes.get()),
                  entry.status.size, entry.status.modified, entry.name);
  return copies_.get(key, of_bundle, [&](Copy& copy) { write_copy(entry, of_bundle, copy); });
} catch (const Error& error) {
  stop_if_cancelled();
  if (error.status() != MWCDR_FAILED) throw;
  throw Error(entry.name + ": " + error.what());
}

void Unpacker::write_copy(const InputEntry& entry, bool of_bundle, Copy& copy) {
  const int64_t in_proportion = kMostUnpackingRatio * outermost_size(entry);
  const std::string too_large = fmt::format(
      "unpacks to more than the limit of 1 GiB and {} times its packed size", kMostUnpackingRatio);
  const int64_t most_size = std::max(in_proportion, kSizeOfAnyCopy);
  if (stored_size(entry) > most_size) throw BadInput(too_large);
  const PlainStream plain = decompressed(stored(entry));
  if (plain.is_gzip_alone() && !of_bundle && copied_by_libdeflate(entry, copy)) return;
  while (!plain.stream->peek().empty()) {
    stop_if_cancelled();
    if (copy.size() >= most_size || copy.room_taken() >= std::max(in_proportion, kRoomForAnyCopy)) {
      if (!of_bundle) throw BadInput(too_large);
      copy.loss = too_large;
      return;
    }
    copy.append(plain.stream->next());
  }
  copy.loss = plain.stream->loss();
}

void Unpacker::stop_if_cancelled() const {
  if (cancelled_) throw Error("cancelled", MWCDR_CANCELLED);
}

}  // namespace mwcdr::host
