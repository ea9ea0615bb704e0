// Radiosonde temperatures as a dataset of the kind "profiles": temperature(time, level, site),
// pressure(level) in hPa, and latitude and longitude (site). Sites that are the cells of a grid
// lie in its order, and the attribute grid_columns has its width.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

// The pressure that stands for the surface, wherever that lies.
inline constexpr double kSurfaceLevel = 9999;

struct ProfileLayout {
  std::vector<int> months;
  std::vector<double> pressure, latitude, longitude;
};

// With every temperature missing.
Dataset make_profiles(const ProfileLayout& layout);

}  // namespace mwcdr
