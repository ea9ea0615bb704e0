// Big-endian integers at fixed places in a binary record.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>

namespace mwcdr {

using Bytes = std::span<const uint8_t>;

// Swaps between this machine's byte order and big-endian.
template <class T>
T big_endian(T value) {
  if constexpr (sizeof(T) == 1 || __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) {
    return value;
  } else if constexpr (sizeof(T) == 2) {
    return static_cast<T>(__builtin_bswap16(static_cast<uint16_t>(value)));
  } else {
    return static_cast<T>(__builtin_bswap32(static_cast<uint32_t>(value)));
  }
}

// One integer, or a row of them `stride` bytes apart; value = integer * scale. Indices count from
// 0. The caller makes sure that the record is whole.
template <class T>
struct Field {
  size_t offset;
  double scale = 1;
  size_t stride = sizeof(T);

  T raw(const uint8_t* record, size_t index = 0) const {
    T stored;
    std::memcpy(&stored, record + offset + index * stride, sizeof stored);
    return big_endian(stored);
  }
  double value(const uint8_t* record, size_t index = 0) const { return raw(record, index) * scale; }
  // The same row, starting `bytes` later.
  constexpr Field moved(size_t bytes) const { return {offset + bytes, scale, stride}; }

  void set_raw(uint8_t* record, T integer, size_t index = 0) const {
    const T stored = big_endian(integer);
    std::memcpy(record + offset + index * stride, &stored, sizeof stored);
  }
  // Rounds, and saturates at the ends of the type.
  void set(uint8_t* record, double number, size_t index = 0) const {
    using Limits = std::numeric_limits<T>;
    const double integer = std::fmin(std::fmax(number / scale, Limits::min()), Limits::max());
    set_raw(record, static_cast<T>(std::llround(integer)), index);
  }
};

constexpr uint32_t bit(int position) { return uint32_t{1} << position; }

}  // namespace mwcdr
