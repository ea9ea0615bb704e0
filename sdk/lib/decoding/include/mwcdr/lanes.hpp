// Eight values at once, for the loops over a scan's views that the compiler does not vectorise by
// itself. Vectors go by reference, since their calling convention depends on the processor.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace mwcdr {

inline constexpr size_t kLanes = 8;
using IntLanes [[gnu::vector_size(4 * kLanes)]] = int32_t;
using FloatLanes [[gnu::vector_size(4 * kLanes)]] = float;

// Where the block after `done` of `size` values starts. The last block overlaps the one before.
constexpr size_t block_start(size_t done, size_t size) { return std::min(done, size - kLanes); }

// Unsigned big-endian 16-bit words, `stride` bytes apart.
[[gnu::always_inline]] inline void gather_words(const uint8_t* first, size_t stride,
                                                IntLanes& words) {
  using WordLanes [[gnu::vector_size(2 * kLanes)]] = uint16_t;
  const auto at = [&](size_t lane) {
    uint16_t word = 0;
    std::memcpy(&word, first + lane * stride, sizeof word);
    return word;
  };
  WordLanes stored = {at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
  if constexpr (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) stored = stored << 8 | stored >> 8;
  words = __builtin_convertvector(stored, IntLanes);
}

}  // namespace mwcdr
