// gzip, which is most of an archive and so has the fastest library. libarchive's own filter would
// not check the CRC either.
#pragma once

#include "input/stream.hpp"

namespace mwcdr::host {

// Through libdeflate. Nothing if the stream is large, cut, damaged or in several pieces.
std::optional<std::span<const uint8_t>> inflate_at_once(std::span<const uint8_t> packed,
                                                        Buffer& buffer);
// Through zlib, which can read any of those.
std::unique_ptr<Stream> gzip_stream(std::unique_ptr<Stream> packed);

}  // namespace mwcdr::host
