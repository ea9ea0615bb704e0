// For adding eight footprints at a time to sums that lie anywhere in an array.
#pragma once

#include <cmath>
#include <mwcdr/lanes.hpp>

namespace mwcdr::grid::fast {

using TwoSums = double __attribute__((vector_size(16)));
using FourSums = double __attribute__((vector_size(32)));

[[gnu::always_inline]] inline bool any_of(const IntLanes& marks) {
  std::array<uint64_t, 4> words;
  std::memcpy(words.data(), &marks, sizeof marks);
  return (words[0] | words[1] | words[2] | words[3]) != 0;
}

// Unmarks the lanes whose value is missing, or that lie past the `room` left in the array.
[[gnu::always_inline]] inline void unmark_missing(const FloatLanes& values, size_t room,
                                                  IntLanes& marks) {
  marks &= values <= HUGE_VALF;
  if (room < kLanes) [[unlikely]]
    marks &= kLaneNumbers < static_cast<int>(room);
}

// Eight values in double precision.
struct Widened {
  [[gnu::always_inline]] explicit Widened(const FloatLanes& lanes) {
    using DoubleLanes = double __attribute__((vector_size(8 * kLanes)));
    const DoubleLanes all = __builtin_convertvector(lanes, DoubleLanes);
    low = __builtin_shufflevector(all, all, 0, 1, 2, 3);
    high = __builtin_shufflevector(all, all, 4, 5, 6, 7);
  }

  FourSums low;
  FourSums high;
};

// The sums that eight footprints go to. One that is not `used` goes to one of the eight from
// `spare` on, which nobody reads: that is cheaper than a test for each.
template <class Sums>
class Destinations {
 public:
  [[gnu::always_inline]] Destinations(void* sums, const IntLanes& used, const IntLanes& index,
                                      int32_t spare)
      : first_(static_cast<char*>(sums)) {
    const IntLanes bytes = (used ? index : kLaneNumbers + spare) * int{sizeof(Sums)};
    std::memcpy(offsets_.data(), &bytes, sizeof bytes);
    asm("" : "+m"(offsets_));  // loading them from memory is faster than taking the vector apart
  }

  [[gnu::always_inline]] void add(size_t lane, const Sums& terms) const {
    using Stored [[gnu::may_alias]] = Sums;
    *reinterpret_cast<Stored*>(first_ + offsets_[lane]) += terms;
  }

 private:
  char* first_;
  std::array<uint32_t, kLanes> offsets_;
};

}  // namespace mwcdr::grid::fast
