// From the sums of a month to the satellite grid of docs/files.md.
#pragma once

#include <map>
#include <optional>

#include "crossing_time.hpp"
#include "month_sums.hpp"
#include "view_sums.hpp"

namespace mwcdr::grid {

// What all the swaths of one grid must agree on. Each becomes an attribute.
struct Treatment {
  bool operator==(const Treatment&) const = default;

  std::string instrument;
  std::string method;
  std::string kind;
  std::string angle_reference;
  std::optional<double> reference_hour;
  int32_t channel;
};

struct LayerMonth {
  Treatment treatment;
  bool by_half_scans;
  LayerSums sums;
  CrossingTimeFit crossing{};
  double scans = 0;  // that gave a value
  std::map<std::string, Names> notes{};
};

struct GridName {
  std::string platform;
  std::string layer;
  int month;
};

Dataset make_grid(const GridName& name, const LayerMonth& layer, const ViewSums& views,
                  std::span<const float> land_fraction);

}  // namespace mwcdr::grid
