// Random numbers that depend on a key alone, and so not on the order in which they are drawn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace mwcdr::simulate {

class Key {
 public:
  explicit Key(uint64_t bits) : bits_(bits) {}

  // By the finaliser of SplitMix64.
  Key with(int64_t number) const {
    uint64_t z = bits_ + (static_cast<uint64_t>(number) + 1) * 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return Key(z ^ (z >> 31U));
  }
  Key with(std::string_view text) const {
    Key key = *this;
    for (const char letter : text) key = key.with(letter);
    return key;
  }

  // From 0 to 1.
  double uniform() const { return static_cast<double>(bits_ >> 11U) * 0x1p-53; }
  double between(double low, double high) const { return low + (high - low) * uniform(); }
  size_t below(size_t count) const { return bits_ % count; }
  // Close to a standard normal: the sum of four uniform numbers.
  float normal() const {
    const uint64_t pairs = (bits_ & 0x0000FFFF0000FFFFU) + ((bits_ >> 16U) & 0x0000FFFF0000FFFFU);
    const auto sum = static_cast<int32_t>(pairs + (pairs >> 32U));
    return static_cast<float>(sum - 2 * 65535) * (1.7320508F / 65536);
  }

 private:
  uint64_t bits_;
};

}  // namespace mwcdr::simulate
