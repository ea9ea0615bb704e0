// Streams of bytes from files and memory.
#include "input/stream.hpp"

#include <algorithm>

namespace mwcdr::host {
namespace {

constexpr size_t kStreamBlock = 65536;

class ContentStream : public Stream {
 public:
  explicit ContentStream(Content content) : content_(std::move(content)) {}

 private:
  size_t fill(uint8_t* into, size_t count) override {
    const size_t size = content_.read(offset_, into, count);
    offset_ += static_cast<int64_t>(size);
    return size;
  }

  Content content_;
  int64_t offset_ = 0;
};

}  // namespace

uint8_t* Buffer::reserve(size_t size) {
  if (size > capacity_ || !data_) {
    void* larger = std::realloc(data_.get(), size + 1);
    if (larger == nullptr) throw std::bad_alloc();
    static_cast<void>(data_.release());
    data_.reset(larger);
    capacity_ = size;
  }
  return static_cast<uint8_t*>(data_.get());
}

size_t Content::read(int64_t offset, uint8_t* into, size_t count) const {
  if (file) return file->read(offset, into, count);
  if (offset >= size) return 0;
  count = std::min<size_t>(count, size - offset);
  std::copy_n(bytes->data() + offset, count, into);
  return count;
}

std::span<const uint8_t> Stream::peek() {
  if (!peeked_) {
    uint8_t* into = buffer_.reserve(block_size_);
    const size_t size = block_size_ > 0 ? fill(into, block_size_) : 0;
    block_size_ = size > 0 && size == block_size_ ? kStreamBlock : 0;
    peeked_.emplace(into, size);
  }
  return *peeked_;
}

std::span<const uint8_t> Stream::next() {
  const std::span<const uint8_t> block = peek();
  peeked_.reset();
  return block;
}

void Stream::note_end(const Stream& source, const char* compression, bool cut) {
  loss_ = source.loss();
  if (cut && loss_.empty()) loss_ = std::string("the ") + compression + " stream is cut short";
}

std::unique_ptr<Stream> stream_of(Content content) {
  return std::make_unique<ContentStream>(std::move(content));
}

}  // namespace mwcdr::host
