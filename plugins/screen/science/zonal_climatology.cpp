// Reads the zonal climatology, and takes it from the mean of each scan.
#include "science/zonal_climatology.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/table.hpp>

namespace mwcdr::screen {
namespace {

using Zones = std::array<ZonalClimatology::Zone, ZonalClimatology::kBands>;

ZonalClimatology::Zone blend(ZonalClimatology::Zone from, ZonalClimatology::Zone to, float share) {
  return {from.nadir + share * (to.nadir - from.nadir), from.limb + share * (to.limb - from.limb)};
}

// Between the middles of two months.
Zones zones_at(const ZonalClimatology& climatology, double time) {
  const double months = 12 * (date_of(time).day_of_year - 0.5) / kDaysPerYear + 11.5;
  const auto before = static_cast<size_t>(months);
  Zones zones;
  for (size_t band = 0; band < zones.size(); ++band) {
    zones[band] =
        blend(climatology.zones[before % 12][band], climatology.zones[(before + 1) % 12][band],
              static_cast<float>(months - std::floor(months)));
  }
  return zones;
}

// By scan, over the views that have a value.
struct ScanSums {
  std::vector<float> kelvin;
  std::vector<float> slant;
  std::vector<float> count;
};

MWCDR_VECTORISED void add_view(const float* kelvin, float slant, ScanSums& sums) {
  const size_t scans = sums.count.size();
  float* kelvins = sums.kelvin.data();
  float* slants = sums.slant.data();
  float* counts = sums.count.data();
#pragma omp simd
  for (size_t i = 0; i < scans; ++i) {
    const bool is_missing = std::isnan(kelvin[i]);
    kelvins[i] += is_missing ? 0 : kelvin[i];
    slants[i] += is_missing ? 0 : slant;
    counts[i] += is_missing ? 0.0F : 1.0F;
  }
}

}  // namespace

std::map<int, ZonalClimatology> read_zonal_climatology(const std::string& path) {
  const Table table = Table::read_with(path, {"channel month latitude nadir limb"});
  std::map<int, ZonalClimatology> channels;
  for (size_t row = 0; row < table.rows(); ++row) {
    const int north = table.whole_number(row, "latitude", -85, 85) + 85;
    if (north % 10 != 0) table.refuse(row, "latitude", "one of -85, -75, ... 85");
    channels[table.whole_number(row, "channel", 1, 9999)]
        .zones[table.whole_number(row, "month", 1, 12) - 1][north / 10] = {
        static_cast<float>(table.number_within(row, "nadir", 0, 400)),
        static_cast<float>(table.number_within(row, "limb", -400, 400))};
  }
  for (const auto& [channel, climatology] : channels) {
    for (const Zones& zones : climatology.zones) {
      if (std::ranges::any_of(zones, [](auto zone) { return std::isnan(zone.nadir); }))
        throw BadInput(fmt::format("channel {} lacks a month or a latitude", channel));
    }
  }
  return channels;
}

double mean_limb(const Track& track, const ZonalClimatology* climatology) {
  if (climatology == nullptr) return kMissing;
  const Zones zones = zones_at(*climatology, track.time.front());
  double sum = 0;
  double count = 0;
  for (const float latitude : track.latitude) {
    if (!(std::abs(latitude) <= kGentleLatitudes)) continue;
    sum += zones[static_cast<size_t>((latitude + 90) / 10)].limb;
    ++count;
  }
  return sum / count;
}

void find_departures(Track& track, const ZonalClimatology* climatology,
                     std::span<const float> slant) {
  const std::vector<float> zeros(track.scans());
  ScanSums sums{zeros, zeros, zeros};
  for (size_t view = 0; view < track.views; ++view) add_view(track.view(view), slant[view], sums);
  track.has_climatology = climatology != nullptr;
  track.departure.assign(track.scans(), kMissing);
  track.is_sparse.resize(track.scans());
  const float fewest = track.has_climatology ? 1 : 0.9F * static_cast<float>(track.views);
  Zones zones;
  double renewal = -HUGE_VAL;
  for (size_t scan = 0; scan < track.scans(); ++scan) {
    const float latitude = track.latitude[scan];
    track.is_sparse[scan] = 2 * sums.count[scan] < static_cast<float>(track.views) ? 1 : 0;
    if (sums.count[scan] < fewest || !(std::abs(latitude) <= 90)) continue;
    track.departure[scan] = sums.kelvin[scan] / sums.count[scan];
    if (climatology == nullptr) continue;
    if (track.time[scan] > renewal) {
      zones = zones_at(*climatology, track.time[scan]);
      renewal = track.time[scan] + kSecondsPerDay;
    }
    const float place = std::clamp((latitude + 85) / 10, 0.0F, 16.999F);
    const auto band = static_cast<int>(place);
    const auto zone = blend(zones[band], zones[band + 1], place - static_cast<float>(band));
    track.departure[scan] -= zone.nadir + zone.limb * sums.slant[scan] / sums.count[scan];
  }
}

}  // namespace mwcdr::screen
