// One channel's zonal sums for each view, over a satellite-month.
#pragma once

#include "month_sums.hpp"

namespace mwcdr::grid {

struct ViewSums {
  struct alignas(16) Sum {
    double kelvin = 0;
    double count = 0;
  };

  explicit ViewSums(size_t view_count) : views(view_count), sums(kZones * view_count + kLanes) {}

  // The index in `sums` for each footprint of a swath; negative where its cell is.
  static std::vector<int32_t> find_places(std::span<const int32_t> cells, size_t views,
                                          std::span<const uint8_t> zones);
  void add(std::span<const int32_t> places, std::span<const float> kelvin);
  bool empty() const;

  size_t views;
  std::vector<Sum> sums;  // by zone and view, and then the spare ones of scatter.hpp
};

}  // namespace mwcdr::grid
