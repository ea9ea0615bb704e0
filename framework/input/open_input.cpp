// Gives a decoder an input's head, bytes or path.
#include "input/open_input.hpp"

#include <algorithm>
#include <bit>

#include "input/gzip.hpp"

namespace mwcdr::host {
namespace {

// Beyond this a stream is measured first, so that one over the limit takes no more memory.
constexpr size_t kMostUnmeasured = size_t{32} << 20;
constexpr int64_t kGenerousPacking = 10;

}  // namespace

OpenInput::OpenInput(const InputEntry& entry, InputBuffers& buffers, Unpacker& unpacker)
    : entry_(entry),
      buffers_(buffers),
      unpacker_(unpacker),
      loose_(entry.member ? Content() : loose_content(entry)),
      start_(decompressed(stored_stream())) {
  const std::span<const uint8_t> head = start_.stream->peek();
  if (head.empty()) {
    if (start_.layers.empty()) throw BadInput("is empty");
    throw BadInput(start_.stream->loss().empty() ? "inflates to nothing"
                                                 : "is cut short before any data");
  }
  loss_ = start_.stream->loss();
  abi_ = {sizeof abi_, 0, entry.name.c_str(), head.data(), std::ssize(head)};
}

std::unique_ptr<Stream> OpenInput::stored_stream() const {
  return entry_.member ? unpacker_.stored(entry_) : stream_of(loose_);
}

std::span<const uint8_t> OpenInput::read_to_end(bool unpack, Buffer& buffer) {
  for (size_t room = kMostUnmeasured;;) {
    std::unique_ptr<Stream> stream = stored_stream();
    if (unpack) stream = decompressed(std::move(stream)).stream;
    size_t size = 0;
    while (!stream->peek().empty()) {
      unpacker_.stop_if_cancelled();
      const std::span<const uint8_t> block = stream->next();
      size += block.size();
      if (size > kLargestInput) throw BadInput("inflates to more than the limit of 1 GiB");
      if (size > room) continue;
      std::ranges::copy(block, buffer.reserve(std::bit_ceil(size)) + size - block.size());
    }
    if (size <= room) {
      loss_ = stream->loss();
      return {buffer.reserve(size), size};
    }
    room = size;
  }
}

std::span<const uint8_t> OpenInput::stored_bytes() {
  if (entry_.member) return read_to_end(false, buffers_.stored);
  if (entry_.bytes) return *entry_.bytes;
  uint8_t* into = buffers_.stored.reserve(loose_.size);
  return {into, loose_.read(0, into, loose_.size)};
}

std::span<const uint8_t> OpenInput::bytes() {
  if (bytes_) return *bytes_;
  if (stored_size(entry_) > static_cast<int64_t>(kLargestInput))
    throw BadInput("is over the limit of 1 GiB");
  if (start_.layers.empty()) bytes_ = stored_bytes();
  if (start_.is_gzip_alone()) bytes_ = inflate_at_once(stored_bytes(), buffers_.unpacked);
  if (!bytes_) bytes_ = read_to_end(true, buffers_.unpacked);
  return *bytes_;
}

const std::string& OpenInput::path() {
  if (is_plain_file()) return entry_.name;
  if (!copy_) {
    copy_ = unpacker_.copy_of(entry_);
    loss_ = copy_->loss;
  }
  return copy_->path();
}

void OpenInput::check_head() {
  constexpr size_t kBeyondFirstBlock = size_t{2} << 20;
  if (start_.layers.empty()) return;
  const PlainStream plain = decompressed(stored_stream());
  for (size_t size = 0; size < kBeyondFirstBlock && !plain.stream->peek().empty();)
    size += plain.stream->next().size();
}

std::optional<Bundle> OpenInput::as_bundle() const {
  const std::optional<Bundling> bundling = bundling_of(head());
  if (!bundling) return std::nullopt;
  return Bundle{entry_, *bundling, !entry_.member && start_.layers.empty()};
}

int64_t OpenInput::likely_size() const {
  constexpr int64_t kBeyondAnyFile = int64_t{1} << 50;
  return std::clamp<int64_t>(stored_size(entry_), 0, kBeyondAnyFile) *
         (start_.layers.empty() ? 1 : kGenerousPacking);
}

}  // namespace mwcdr::host
