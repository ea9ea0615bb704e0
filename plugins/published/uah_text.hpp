// The text of UAH's yearly files of monthly anomaly maps, such as tltmonamg.2015_5.6.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mwcdr::published {

struct UahMaps {
  std::string layer;  // "" if the titles do not say
  std::vector<int> months;
  std::vector<float> anomalies;  // K, by month and cell
};

// Judges the start of a file.
bool looks_like_uah_maps(std::string_view head);
// Throws BadInput.
UahMaps parse_uah_maps(std::string_view bytes);

}  // namespace mwcdr::published
