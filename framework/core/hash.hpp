// A 64-bit hash for fingerprints and the names of notes.
#pragma once

#include <cstdint>
#include <string_view>

namespace mwcdr::host {

// FNV-1a, which is the same on every machine and in every release.
class Hash {
 public:
  Hash& add(std::string_view text) {
    for (const char letter : text) mix(static_cast<uint8_t>(letter));
    return add(text.size());
  }
  Hash& add(uint64_t number) {
    for (int shift = 0; shift < 64; shift += 8) mix(static_cast<uint8_t>(number >> shift));
    return *this;
  }
  uint64_t value() const { return value_; }

 private:
  void mix(uint8_t byte) { value_ = (value_ ^ byte) * 0x100000001B3; }

  uint64_t value_ = 0xCBF29CE484222325;
};

}  // namespace mwcdr::host
