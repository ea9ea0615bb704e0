// What a channel usually sees, by season, latitude and view.
#pragma once

#include <map>

#include "science/track.hpp"

namespace mwcdr::screen {

// T = nadir + limb * ln(sec(incidence)), in K, for each month and band of 10 degrees.
struct ZonalClimatology {
  static constexpr size_t kBands = 18;
  struct Zone {
    float nadir = kMissing;
    float limb = kMissing;
  };

  std::array<std::array<Zone, kBands>, 12> zones{};
};

// quality/climatology/<instrument>.csv, by channel.
std::map<int, ZonalClimatology> read_zonal_climatology(const std::string& path);

// The mean of `limb` along a track, within kGentleLatitudes; NaN without a climatology.
double mean_limb(const Track& track, const ZonalClimatology* climatology);

// Sets each scan's departure. `slant` is ln(sec(incidence)) for each view. Without a climatology,
// only nearly whole scans get one, since their means alone can be compared.
void find_departures(Track& track, const ZonalClimatology* climatology,
                     std::span<const float> slant);

}  // namespace mwcdr::screen
