#include "input/gzip.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <mwcdr/error.hpp>

namespace mwcdr::host {
namespace {

constexpr size_t kMostDeflateRatio = 1032;
constexpr size_t kInflateBlock = size_t{1} << 20;

// zlib gives what it can of a cut stream, which libdeflate cannot. Hands each block to `take`, up
// to `most` bytes in all, and returns whether the stream was cut.
template <class Take>
bool inflate_blocks(std::span<const uint8_t> packed, size_t most, const Take& take) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = const_cast<uint8_t*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  Buffer scratch;
  for (size_t total = 0; total < most;) {
    const size_t room = std::min(kInflateBlock, most - total);
    uint8_t* block = stream.next_out = scratch.reserve(room);
    stream.avail_out = static_cast<uInt>(room);
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_DATA_ERROR) throw BadInput(std::string("damaged gzip data: ") + stream.msg);
    take(std::span<const uint8_t>(block, room - stream.avail_out));
    total += room - stream.avail_out;
    if (status == Z_STREAM_END) {
      if (!is_gzip({stream.next_in, stream.avail_in})) return false;
      inflateReset(&stream);
    } else if (stream.avail_out > 0) {
      return true;
    }
  }
  return false;
}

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

Inflated inflate_start(std::span<const uint8_t> packed, size_t most, Buffer& buffer) {
  uint8_t* into = buffer.reserve(most);
  size_t size = 0;
  const bool cut = inflate_blocks(packed, most, [&](std::span<const uint8_t> block) {
    std::copy(block.begin(), block.end(), into + size);
    size += block.size();
  });
  return {{into, size}, cut};
}

Inflated inflate_all(std::span<const uint8_t> packed, Buffer& buffer) {
  // A whole stream ends with its size. That of a cut one is noise, so trust only a likely size.
  size_t stated = 0;
  for (size_t i = 1; i <= 4 && i <= packed.size(); ++i) {
    stated = stated << 8 | packed[packed.size() - i];
  }
  if (stated <= std::min(kLargestInput / 8, packed.size() * kMostDeflateRatio)) {
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    uint8_t* into = buffer.reserve(stated);
    size_t used = 0;
    if (libdeflate_gzip_decompress_ex(inflater.get(), packed.data(), packed.size(), into, stated,
                                      &used, nullptr) == LIBDEFLATE_SUCCESS &&
        used == packed.size()) {
      return {{into, stated}, false};
    }
  }
  // Measure first, so that a stream over the limit takes no memory.
  size_t size = 0;
  inflate_blocks(packed, kLargestInput + 1,
                 [&](std::span<const uint8_t> block) { size += block.size(); });
  if (size > kLargestInput) throw BadInput("inflates to more than the limit of 1 GiB");
  return inflate_start(packed, size + 1, buffer);
}

}  // namespace mwcdr::host
