// Inflates gzip through libdeflate.
#include "input/gzip.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <mwcdr/error.hpp>

namespace mwcdr::host {
namespace {

constexpr size_t kMostDeflateRatio = 1032;

class GzipStream : public Stream {
 public:
  explicit GzipStream(std::unique_ptr<Stream> packed) : packed_(std::move(packed)) {
    if (inflateInit2(&state_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~GzipStream() override { inflateEnd(&state_); }

 private:
  bool has_input() {
    if (state_.avail_in > 0) return true;
    const std::span<const uint8_t> block = packed_->next();
    state_.next_in = const_cast<uint8_t*>(block.data());
    state_.avail_in = static_cast<uInt>(block.size());
    for (const uint8_t byte : block.last(std::min<size_t>(4, block.size())))
      last_word_ = last_word_ >> 8 | uint32_t{byte} << 24;
    return !block.empty();
  }

  // Damage near the end can hide the mark that ends the data, so that the stream seems cut. It then
  // still closes with about the right size, which a cut one all but never does.
  bool closes_with_its_size() const {
    const auto excess = static_cast<int32_t>(static_cast<uint32_t>(state_.total_out) - last_word_);
    const auto slack = static_cast<int64_t>(std::min<uLong>(state_.total_out / 8, 1 << 18));
    return excess > -slack && excess < slack;
  }

  // Pieces may be joined end to end. Anything else that follows is padding.
  bool has_next_piece() {
    if (!has_input()) return false;
    return state_.next_in[0] == 0x1F && (state_.avail_in < 2 || state_.next_in[1] == 0x8B);
  }

  size_t fill(uint8_t* into, size_t count) override {
    state_.next_out = into;
    state_.avail_out = static_cast<uInt>(count);
    while (state_.avail_out > 0 && !ended_) {
      const bool fed = has_input();
      const int status = inflate(&state_, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_DATA_ERROR) throw BadInput(std::string("damaged gzip data: ") + state_.msg);
      if (status == Z_STREAM_END && has_next_piece()) {
        inflateReset(&state_);
      } else if (status == Z_STREAM_END || (!fed && state_.avail_out > 0)) {
        if (status != Z_STREAM_END && closes_with_its_size())
          throw BadInput("damaged gzip data: it runs on past its end");
        ended_ = true;
        note_end(*packed_, "gzip", status != Z_STREAM_END);
      }
    }
    return count - state_.avail_out;
  }

  std::unique_ptr<Stream> packed_;
  z_stream state_{};
  uint32_t last_word_ = 0;  // of the input so far
  bool ended_ = false;
};

}  // namespace

std::optional<std::span<const uint8_t>> inflate_at_once(std::span<const uint8_t> packed,
                                                        Buffer& buffer) {
  // A whole stream ends with its size. That of a cut one is noise, so trust only a likely size.
  size_t stated = 0;
  for (size_t i = 1; i <= 4 && i <= packed.size(); ++i) {
    stated = stated << 8 | packed[packed.size() - i];
  }
  if (stated > std::min(kLargestInput / 8, packed.size() * kMostDeflateRatio)) return std::nullopt;
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  uint8_t* into = buffer.reserve(stated);
  size_t used = 0;
  const libdeflate_result result = libdeflate_gzip_decompress_ex(
      inflater.get(), packed.data(), packed.size(), into, stated, &used, nullptr);
  if (result != LIBDEFLATE_SUCCESS || used != packed.size()) return std::nullopt;
  return std::span<const uint8_t>(into, stated);
}

std::unique_ptr<Stream> gzip_stream(std::unique_ptr<Stream> packed) {
  return std::make_unique<GzipStream>(std::move(packed));
}

}  // namespace mwcdr::host
