// Turns MSU scan records into places, flags, and antenna and warm target temperatures.
#include <mwcdr/constants.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/smoothing.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {
namespace {

constexpr float kAbsent = std::numeric_limits<float>::quiet_NaN();

// The file gives the zenith angle of the edge alone, so the others follow from the height.
void locate(const Scan& scan, size_t number, const SwathArrays& swath) {
  const double height = kHeight.value(scan.record);
  if (height > 0) swath.height[number] = static_cast<float>(height);
  const double stretch = 1 + swath.height[number] / static_cast<float>(kEarthRadius);
  for (size_t view = 0; view < kViews; ++view) {
    const double latitude = kLatitude.value(scan.record, view);
    const double longitude = kLongitude.value(scan.record, view);
    if (std::abs(latitude) > 90 || std::abs(longitude) > 180) continue;
    if (latitude == 0 && longitude == 0) continue;
    const double angle = std::abs(static_cast<double>(view) - (kViews - 1) / 2.0) * kViewStep;
    const size_t at = number * kViews + view;
    swath.latitude[at] = static_cast<float>(latitude);
    swath.longitude[at] = static_cast<float>(longitude);
    swath.zenith_angle[at] =
        std::asin(stretch * std::sin(angle * kRadiansPerDegree)) / kRadiansPerDegree;
  }
}

uint8_t flags_of(const Scan& scan) {
  const uint32_t quality = kQuality.raw(scan.record);
  return (scan.is_usable() ? 0 : kUnusableScan) |
         ((quality & kNotCalibrated) != 0 ? kCalibrationError : 0) |
         ((quality & kTimeError) != 0 ? kTimeOutOfSequence : 0) |
         ((quality & kNotLocated) != 0 ? kDoubtfulLocation : 0);
}

// A calibration view's count in each scan; missing where it is flagged.
std::vector<float> view_counts(const Records& records, size_t channel, size_t row) {
  std::vector<float> values(records.count, kAbsent);
  for (size_t number = 0; number < records.count; ++number) {
    const Scan scan{records[number]};
    if (scan.is_usable() && scan.is_calibrated(channel) && scan.is_good(row)) {
      values[number] = static_cast<float>(scan.count(channel, row));
    }
  }
  return values;
}

// What the file's calibration makes of the smoothed counts of a calibration view.
void view_kelvin(const Records& records, size_t channel, const std::vector<float>& view,
                 std::span<const double> time, float* kelvin) {
  const std::vector<double> smooth = smooth_scans(view, time, kScanPeriod);
  for (size_t number = 0; number < records.count; ++number) {
    kelvin[number] =
        Band{kWavenumbers[channel]}.kelvin(Scan{records[number]}.radiance(channel, smooth[number]));
  }
}

// The two calibration points stay where the file has them, so that only the curve between them
// changes. The file has no nonlinearity parameter.
void keep_calibration_views(const Records& records, size_t channel, size_t index,
                            const SwathArrays& swath) {
  const CountArrays& kept = swath.counts;
  const size_t first = swath.row(index, 0);
  const std::vector<float> space = view_counts(records, channel, kSpaceRow);
  const std::vector<float> warm = view_counts(records, channel, kWarmRow);
  std::copy(space.begin(), space.end(), &kept.space[first]);
  std::copy(warm.begin(), warm.end(), &kept.warm[first]);
  view_kelvin(records, channel, space, swath.time, &kept.space_temperature[first]);
  view_kelvin(records, channel, warm, swath.time, &kept.warm_temperature[first]);
  kept.set_band(index, Band{kWavenumbers[channel]});
}

// Radiance is linear in C + curvature C^2, through the file's own two calibration points.
class OwnCurve {
 public:
  OwnCurve(const Records& records, size_t channel, double curvature, std::span<const double> time)
      : channel_(channel),
        curvature_(curvature),
        space_(smooth_scans(view_counts(records, channel, kSpaceRow), time, kScanPeriod)),
        warm_(smooth_scans(view_counts(records, channel, kWarmRow), time, kScanPeriod)) {}

  double radiance(const Scan& scan, size_t number, int count) const {
    const double space = space_[number];
    const double warm = warm_[number];
    const double share = (linear(count) - linear(space)) / (linear(warm) - linear(space));
    return std::lerp(scan.radiance(channel_, space), scan.radiance(channel_, warm), share);
  }

 private:
  double linear(double count) const { return count * (1 + curvature_ * count); }

  size_t channel_;
  double curvature_;
  std::vector<double> space_;  // counts, by scan
  std::vector<double> warm_;
};

void read_channel(const Records& records, size_t index, const std::map<int, double>& curvatures,
                  const SwathArrays& swath) {
  const auto channel = static_cast<size_t>(swath.channel[index] - 1);
  if (channel >= kChannels) throw Error("instruments/MSU.toml does not fit level 1b");
  const Band band{kWavenumbers[channel]};
  float* target = &swath.target_temperature[swath.row(index, 0)];
  view_kelvin(records, channel, view_counts(records, channel, kWarmRow), swath.time, target);
  std::optional<OwnCurve> curve;
  if (const auto own = curvatures.find(swath.channel[index]); own != curvatures.end())
    curve.emplace(records, channel, own->second, swath.time);
  for (size_t number = 0; number < records.count; ++number) {
    const Scan scan{records[number]};
    if (!scan.is_usable()) continue;
    if (!scan.is_calibrated(channel)) {
      swath.flag(index, number, kCalibrationError);
      continue;
    }
    for (size_t view = 0; view < kViews; ++view) {
      if (!scan.is_good(view)) continue;
      const int count = scan.count(channel, view);
      const double radiance =
          curve ? curve->radiance(scan, number, count) : scan.radiance(channel, count);
      if (std::isfinite(radiance)) swath.temperatures(index, number)[view] = band.kelvin(radiance);
      if (swath.counts.wanted())
        swath.counts.scene[swath.row(index, number) * kViews + view] = count;
    }
  }
  if (swath.counts.wanted()) keep_calibration_views(records, channel, index, swath);
}

}  // namespace

void read_scans(const Records& records, const std::map<int, double>& curvatures,
                const SwathArrays& swath) {
  if (swath.views != kViews) throw Error("instruments/MSU.toml does not fit level 1b");
  for (size_t number = 0; number < records.count; ++number) {
    const Scan scan{records[number]};
    swath.time[number] = scan.time();
    swath.flag_scan(number, flags_of(scan));
    if (!std::isnan(scan.time()) && (kQuality.raw(scan.record) & kNotLocated) == 0) {
      locate(scan, number, swath);
    }
  }
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    read_channel(records, index, curvatures, swath);
  }
}

}  // namespace mwcdr::l1b::msu
