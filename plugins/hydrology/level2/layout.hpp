// The level 2 file of CDRP-ATBD-0804 appendices C and D, as it stands or made to follow CF.
#pragma once

#include "swath_fields.hpp"

namespace mwcdr::hydrology {

inline const std::string kGeolocation = "Geolocation_Time_Fields/";
inline const std::string kDataFields = "Data_Fields/";
inline const Names kByPixel = {"nscan", "npixel"};
inline constexpr double kStartOf1998 = 883612800;  // seconds since 1970

struct Level2Source {
  std::span<const Product> products() const {
    return sounder.is_stage_a ? std::span<const Product>(kStageAProducts) : kStageBProducts;
  }
  // "2011-06-21T20:50:36Z", with a blank for the T in the document's own profile.
  std::string time_text(double time) const;

  const Dataset& dataset;
  Swath swath;
  const Sounder& sounder;
  bool follows_cf;
};

// Who made the file, and the satellite's names.
struct Level2Identity {
  std::map<std::string, std::string> metadata;
  std::string satellite_code;
  std::string satellite_long_name;
};

void add_level2_variables(Dataset& file, const Level2Source& source);
// Also names the file.
void add_level2_attributes(Dataset& file, const Level2Source& source,
                           const Level2Identity& identity);

}  // namespace mwcdr::hydrology
