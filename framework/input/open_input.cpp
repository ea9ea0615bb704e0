#include "input/open_input.hpp"

#include <mwcdr/text.hpp>

#include "run/staging.hpp"

namespace mwcdr::host {
namespace {

constexpr size_t kHeadSize = 16384;

}  // namespace

OpenInput::OpenInput(const InputEntry& entry, InputBuffers& buffers, Staging& staging)
    : entry_(entry), buffers_(buffers), staging_(staging) {
  if (entry.is_file()) file_.emplace(entry.name);
  std::span<const uint8_t> head = stored(kHeadSize, buffers.head);
  if (head.empty()) throw BadInput("is empty");
  gzipped_ = is_gzip(head);
  if (gzipped_) {
    const Inflated start =
        inflate_start(stored(2 * kHeadSize, buffers.stored), kHeadSize, buffers.head);
    head = start.cut ? bytes() : start.bytes;
    if (head.empty()) throw BadInput(cut_ ? "is cut short before any data" : "inflates to nothing");
  }
  abi_ = {sizeof abi_, 0, entry.name.c_str(), head.data(),
          static_cast<int64_t>(std::min(head.size(), kHeadSize))};
}

OpenInput::~OpenInput() {
  if (!copy_.empty()) staging_.discard(copy_);
}

std::span<const uint8_t> OpenInput::stored(size_t most, Buffer& buffer) const {
  if (entry_.bytes) return {entry_.bytes->data(), std::min(most, entry_.bytes->size())};
  uint8_t* into = buffer.reserve(most);
  return {into, file_->read(0, into, most)};
}

std::span<const uint8_t> OpenInput::bytes() {
  if (bytes_) return *bytes_;
  const size_t size = entry_.bytes ? entry_.bytes->size() : entry_.status.size;
  if (size > kLargestInput) throw BadInput("is over the limit of 1 GiB");
  const std::span<const uint8_t> whole = stored(size, buffers_.stored);
  const Inflated plain = gzipped_ ? inflate_all(whole, buffers_.inflated) : Inflated{whole, false};
  cut_ = plain.cut;
  return *(bytes_ = plain.bytes);
}

const std::string& OpenInput::path() {
  if (entry_.is_file() && !gzipped_) return entry_.name;
  if (copy_.empty()) {
    const std::span<const uint8_t> content = bytes();
    copy_ = staging_.scratch_file();
    write_file(copy_, as_characters(content));
  }
  return copy_;
}

}  // namespace mwcdr::host
