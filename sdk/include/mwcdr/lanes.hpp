// Eight values at once, for the loops over footprints that the compiler does not vectorise by
// itself. Vectors go by reference, since their calling convention depends on the processor.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

namespace mwcdr {

inline constexpr size_t kLanes = 8;
using IntLanes [[gnu::vector_size(4 * kLanes)]] = int32_t;
using FloatLanes [[gnu::vector_size(4 * kLanes)]] = float;
inline constexpr IntLanes kLaneNumbers = {0, 1, 2, 3, 4, 5, 6, 7};

// Where the block after `done` of `size` values starts. The last block overlaps the one before.
constexpr size_t block_start(size_t done, size_t size) { return std::min(done, size - kLanes); }

// These two touch no more than the `room` values that are left in the array. Other lanes are 0.
template <class T, class Lanes>
[[gnu::always_inline]] inline void load_lanes(const T* from, size_t room, Lanes& lanes) {
  static_assert(sizeof lanes == kLanes * sizeof(T));
  std::array<T, kLanes> last;
  if (room < kLanes) [[unlikely]] {
    last = {};
    std::copy_n(from, room, last.begin());
    from = last.data();
  }
  std::memcpy(&lanes, from, sizeof lanes);
}

[[gnu::always_inline]] inline void store_lanes(const FloatLanes& lanes, size_t room, float* to) {
  if (room < kLanes) [[unlikely]] {
    const FloatLanes last = lanes;
    std::memcpy(to, &last, room * sizeof(float));
  } else {
    std::memcpy(to, &lanes, sizeof lanes);
  }
}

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
