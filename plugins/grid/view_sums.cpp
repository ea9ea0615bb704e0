#include "view_sums.hpp"

#include <mwcdr/parallel.hpp>

#include "scatter.hpp"

namespace mwcdr::grid {
namespace {

[[gnu::always_inline]] inline void add_to_views(const FourSums& kelvin, const Targets<TwoSums>& to,
                                                size_t first) {
  const FourSums even = __builtin_shufflevector(kelvin, FourSums{} + 1, 0, 4, 2, 6);
  const FourSums odd = __builtin_shufflevector(kelvin, FourSums{} + 1, 1, 5, 3, 7);
  to.add(first, __builtin_shufflevector(even, even, 0, 1));
  to.add(first + 1, __builtin_shufflevector(odd, odd, 0, 1));
  to.add(first + 2, __builtin_shufflevector(even, even, 2, 3));
  to.add(first + 3, __builtin_shufflevector(odd, odd, 2, 3));
}

MWCDR_VECTORISED void sum_views(std::span<const int32_t> places, const float* kelvin,
                                ViewSums::Sum* sums, int32_t spare) {
  for (size_t done = 0; done < places.size(); done += kLanes) {
    const size_t room = places.size() - done;
    IntLanes place;
    FloatLanes value;
    load_lanes(&places[done], room, place);
    load_lanes(kelvin + done, room, value);
    IntLanes used = place >= 0;
    unmark_missing(value, room, used);
    const Targets<TwoSums> to(sums, used, place, spare);
    const Widened values(value);
    add_to_views(values.low, to, 0);
    add_to_views(values.high, to, 4);
  }
}

}  // namespace

std::vector<int32_t> ViewSums::find_places(std::span<const int32_t> cells, size_t views,
                                           std::span<const uint8_t> zones) {
  std::vector<int32_t> places(cells.size());
  const auto width = static_cast<int32_t>(views);
  for (size_t row = 0; row < cells.size(); row += views) {
    const int32_t* cell = &cells[row];
    int32_t* place = &places[row];
#pragma GCC unroll 2
    for (int32_t view = 0; view < width; ++view) {
      place[view] = cell[view] >= 0 ? zones[cell[view]] * width + view : -1;
    }
  }
  return places;
}

void ViewSums::add(std::span<const int32_t> places, std::span<const float> kelvin) {
  sum_views(places, kelvin.data(), sums.data(), static_cast<int32_t>(kZones * views));
}

bool ViewSums::empty() const {
  return std::ranges::none_of(std::span(sums).first(kZones * views),
                              [](const Sum& sum) { return sum.count > 0; });
}

}  // namespace mwcdr::grid
