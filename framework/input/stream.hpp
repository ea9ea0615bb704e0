// Bytes that are read from the start, a block at a time, or from any place.
#pragma once

#include <memory>
#include <span>

#include "core/files.hpp"

namespace mwcdr::host {

inline constexpr size_t kHeadSize = 16384;                // see mwcdr_input
inline constexpr size_t kLargestInput = size_t{1} << 30;  // bytes in memory, unpacked or not

// Memory that a worker uses for one input after another, without clearing it.
class Buffer {
 public:
  // Keeps what it holds.
  uint8_t* reserve(size_t size);

 private:
  std::unique_ptr<void, void (*)(void*)> data_{nullptr, std::free};
  size_t capacity_ = 0;
};

// A file, or else bytes in memory.
struct Content {
  // Fewer than `count` bytes only at the end.
  size_t read(int64_t offset, uint8_t* into, size_t count) const;

  int64_t size = 0;
  std::shared_ptr<const OpenFile> file{};
  std::shared_ptr<const std::vector<uint8_t>> bytes{};
  std::shared_ptr<const void> lease{};  // keeps an unpacked copy from being removed
};

// Errors are BadInput with the cause alone.
class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  // The next block, which is empty at the end and holds until another is asked for. The first has
  // kHeadSize bytes, if there are as many. `peek` leaves it to be given again.
  std::span<const uint8_t> peek();
  std::span<const uint8_t> next();
  // At the end: "", or which compressed stream was cut short. All that it held has been given.
  const std::string& loss() const { return loss_; }

 protected:
  // Fewer than `count` bytes only at the end.
  virtual size_t fill(uint8_t* into, size_t count) = 0;
  // For a stream that undoes the compression of `source`, when it ends.
  void note_end(const Stream& source, const char* compression, bool cut);

 private:
  Buffer buffer_;
  std::optional<std::span<const uint8_t>> peeked_;
  size_t block_size_ = kHeadSize;  // 0 after the end
  std::string loss_;
};

std::unique_ptr<Stream> stream_of(Content content);

}  // namespace mwcdr::host
