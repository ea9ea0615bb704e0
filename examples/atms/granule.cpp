// Makes a swath of a granule's arrays, leaving out fill values, and announces its span of time.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/scan_geometry.hpp>

#include "atms.hpp"

namespace mwcdr::atms {
namespace {

// The formats' fill values all lie outside these limits.
float angle_within(float degrees, float low, float high) {
  return degrees >= low && degrees <= high ? degrees : kMissing;
}

void copy_geometry(const Granule& granule, const SwathArrays& swath) {
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    swath.time[scan] = granule.time[scan];
    const float height = granule.height[scan];
    if (height > 300 && height < 2000) swath.height[scan] = height;
  }
  for (size_t i = 0; i < swath.latitude.size(); ++i) {
    if (!(std::abs(granule.latitude[i]) <= 90 && std::abs(granule.longitude[i]) <= 180)) continue;
    swath.latitude[i] = granule.latitude[i];
    swath.longitude[i] = granule.longitude[i];
    swath.zenith_angle[i] = angle_within(std::abs(granule.zenith_angle[i]), 0, 90);
    if (swath.solar_zenith_angle.empty()) continue;
    swath.solar_zenith_angle[i] = angle_within(granule.solar_zenith_angle[i], 0, 180);
  }
  find_directions(swath);
}

void copy_channel(const Granule& granule, size_t index, const SwathArrays& swath) {
  const auto column = static_cast<size_t>(swath.channel[index] - 1);
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    bool any = false;
    for (size_t view = 0; view < kViews; ++view) {
      const float kelvin = granule.kelvin[(scan * kViews + view) * kChannels + column];
      if (!(kelvin > 0)) continue;
      swath.temperatures(index, scan)[view] = kelvin;
      any = true;
    }
    if (!any) swath.flag(index, scan, kCalibrationError);
    if (!granule.flags.empty()) swath.flag(index, scan, granule.flags[scan * kChannels + column]);
  }
}

}  // namespace

std::string chosen_kind(const Context& context, bool has_antenna, bool has_brightness) {
  std::string kind = context.text("kind");
  if (kind == "any") return has_brightness ? "brightness" : "antenna";
  if (kind == "antenna" ? has_antenna : has_brightness) return kind;
  throw BadInput(fmt::format("holds no {} temperatures", kind));
}

size_t count_scans(const NetcdfFile& file, const std::string& temperatures) {
  const std::vector<size_t> shape = file.shape(temperatures);
  if (shape.size() != 3 || shape[1] != kViews || shape[2] != kChannels) {
    throw BadInput(temperatures + " is not by scan, 96 views and 22 channels");
  }
  return shape[0];
}

std::vector<double> read_shaped(const NetcdfFile& file, const std::string& variable,
                                const std::vector<size_t>& shape) {
  if (file.shape(variable) != shape) {
    throw BadInput(fmt::format("{} does not fit {} scans of ATMS", variable, shape.front()));
  }
  return file.doubles(variable);
}

std::vector<float> read_by_view(const NetcdfFile& file, const std::string& variable, size_t scans) {
  const std::vector<double> values = read_shaped(file, variable, {scans, kViews});
  return {values.begin(), values.end()};
}

std::vector<double> scan_times(std::span<const double> footprint_times) {
  std::vector<double> times(footprint_times.size() / kViews, kMissing);
  for (size_t i = 0; i < footprint_times.size(); ++i) {
    double& time = times[i / kViews];
    if (std::isnan(time)) time = footprint_times[i] - static_cast<double>(i % kViews) * kViewPeriod;
  }
  return times;
}

Part part_spanning(const std::string& platform, std::span<const double> times) {
  Part part{.platform = platform, .instrument = kInstrument};
  for (const double time : times) {
    part.start = std::fmin(part.start, time);
    part.end = std::fmax(part.end, time);
  }
  if (std::isnan(part.start)) throw BadInput("no scan has a valid time");
  return part;
}

NewSwath swath_of(const Context& context, const Part& part, const Granule& granule) {
  NewSwath swath(context, part, granule.kind, granule.time.size(),
                 {.solar_zenith_angle = true, .quality_flag = true});
  const auto is_unknown = [](int32_t number) { return number < 1 || number > int{kChannels}; };
  const std::span<const int32_t> channels = swath.arrays.channel;
  if (swath.arrays.views != kViews || std::any_of(channels.begin(), channels.end(), is_unknown)) {
    throw Error("instruments/ATMS.toml must have 96 views, and channels from 1 to 22");
  }
  copy_geometry(granule, swath.arrays);
  for (size_t index = 0; index < channels.size(); ++index) {
    copy_channel(granule, index, swath.arrays);
  }
  return swath;
}

}  // namespace mwcdr::atms
