#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace mwcdr::host {

inline constexpr size_t kLargestInput = size_t{1} << 30;  // bytes in memory, inflated or not

// Memory that a worker uses for one input after another, without clearing it.
class Buffer {
 public:
  // Keeps what it holds.
  uint8_t* reserve(size_t size);

 private:
  std::unique_ptr<void, void (*)(void*)> data_{nullptr, std::free};
  size_t capacity_ = 0;
};

inline bool is_gzip(std::span<const uint8_t> bytes) {
  return bytes.size() >= 3 && bytes[0] == 0x1F && bytes[1] == 0x8B && bytes[2] == 8;
}

struct Inflated {
  std::span<const uint8_t> bytes;
  bool cut;  // the stream ends early, and these are the bytes that it holds
};

// These throw BadInput for a damaged stream, or one over the limit.
Inflated inflate_all(std::span<const uint8_t> packed, Buffer& buffer);
// No more than `most` bytes, from the start of a stream.
Inflated inflate_start(std::span<const uint8_t> packed, size_t most, Buffer& buffer);

}  // namespace mwcdr::host
