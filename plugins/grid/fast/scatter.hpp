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
template <class Sum, class Lanes>
class Destinations {
 public:
  static_assert(sizeof(Sum) == sizeof(Lanes), "the definition has another sum: add it here too");

  [[gnu::always_inline]] Destinations(Sum* sums, const IntLanes& used, const IntLanes& index,
                                      int32_t spare)
      : sums_(sums), index_(used ? index : kLaneNumbers + spare) {}

  [[gnu::always_inline]] void add(size_t lane, const Lanes& terms) const {
    void* sum = &sums_[index_[lane]];
    Lanes values;
    std::memcpy(&values, sum, sizeof values);
    values += terms;
    std::memcpy(sum, &values, sizeof values);
  }

 private:
  Sum* sums_;
  IntLanes index_;
};

}  // namespace mwcdr::grid::fast
