// Lays the channels of a batch of swaths out as tracks.
#include "batch.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/names.hpp>

namespace mwcdr::screen {
namespace {

constexpr double kShortFile = 2400;  // s; granules are shorter, and orbits longer
constexpr double kOrbit = 6000;      // s

bool has_value(std::span<const float> scan) {
  return std::ranges::any_of(scan, [](float kelvin) { return !std::isnan(kelvin); });
}

// As announced, since scans with wild times keep their rows.
Period span_of(const Dataset& swath) {
  const std::vector<double> announced = swath.numbers("mwcdr_span");
  if (announced.size() == 2) return {announced[0], announced[1]};
  Period span{HUGE_VAL, -HUGE_VAL};
  for (const double time : swath.get<double>("scan_time", {"scan"}))
    span = {std::fmin(span.start, time), std::fmax(span.end, time)};
  return span;
}

float middle_latitude(std::span<const float> latitudes) {
  if (!std::isnan(latitudes[latitudes.size() / 2])) return latitudes[latitudes.size() / 2];
  float sum = 0;
  float count = 0;
  for (const float latitude : latitudes) {
    sum += std::isnan(latitude) ? 0 : latitude;
    count += std::isnan(latitude) ? 0 : 1;
  }
  return sum / count;
}

// A swath's arrays, with those by channel and scan that it may lack.
struct Arrays : Swath {
  explicit Arrays(const Dataset& data)
      : Swath(data),
        flags(data.get_optional<uint8_t>("quality_flag", {"channel", "scan"})),
        space_count(data.get_optional<float>("space_count", {"channel", "scan"})),
        warm_count(data.get_optional<float>("warm_count", {"channel", "scan"})),
        space_kelvin(data.get_optional<float>("space_temperature", {"channel", "scan"})) {}

  std::span<uint8_t> flags;
  std::span<float> space_count;
  std::span<float> warm_count;
  std::span<float> space_kelvin;
};

void fill_track(const std::vector<Arrays>& swaths, int channel, ChannelTrack& laid) {
  Track& track = laid.track;
  const size_t scans = laid.places.size();
  track.views = swaths.front().views;
  track.kelvin.resize(scans * track.views);
  track.time.resize(scans);
  track.flags.resize(scans);
  track.dropped.resize(scans);
  for (auto* values : {&track.latitude, &track.space_count, &track.warm_count, &track.space_kelvin,
                       &track.target_kelvin})
    values->assign(scans, kMissing);
  std::vector<const float*> rows(scans);
  for (size_t i = 0; i < scans; ++i) {
    const auto [number, scan] = laid.places[i];
    const Arrays& swath = swaths[number];
    const size_t row = swath.index_of(channel) * swath.scans + scan;
    const auto copy = [&](auto from, auto& to) {
      if (!from.empty()) to[i] = from[row];
    };
    rows[i] = &swath.temperature[row * swath.views];
    track.time[i] = swath.time[scan];
    track.latitude[i] = middle_latitude(swath.latitude.subspan(scan * swath.views, swath.views));
    copy(swath.flags, track.flags);
    copy(swath.space_count, track.space_count);
    copy(swath.warm_count, track.warm_count);
    copy(swath.space_kelvin, track.space_kelvin);
    copy(swath.target_temperature, track.target_kelvin);
  }
  // A few scans at a time, so that what is read and written stays in the nearest cache.
  constexpr size_t kAtOnce = 4;
  for (size_t first = 0; first < scans; first += kAtOnce) {
    const size_t count = std::min(kAtOnce, scans - first);
    for (size_t view = 0; view < track.views; ++view) {
      float* to = track.view(view) + first;
      const float* const* from = &rows[first];
      if (count < kAtOnce) {
        for (size_t i = 0; i < count; ++i) to[i] = from[i][view];
      } else {
        std::ranges::copy(std::array{from[0][view], from[1][view], from[2][view], from[3][view]},
                          to);
      }
    }
  }
}

}  // namespace

bool Batch::takes(const Dataset& swath) const {
  if (swaths_.empty()) return true;
  const Period span = span_of(swath);
  const Dataset& last = swaths_.back();
  return span.end - span.start < kShortFile && span.start < span_.end + kShortFile &&
         swath.dimension("fov") == last.dimension("fov") &&
         swath.text(names::kAngleReference) == last.text(names::kAngleReference) &&
         temperature_kind(swath) == temperature_kind(last);
}

void Batch::add(Dataset swath) {
  values_ +=
      Arrays(swath).temperature.size();  // which throws for a malformed one while it is at hand
  const Period span = span_of(swath);
  span_ = {std::min(span_.start, span.start), std::max(span_.end, span.end)};
  has_orbit_ = span.end - span.start >= kShortFile;
  swaths_.push_back(std::move(swath));
}

bool Batch::is_full() const { return has_orbit_ || span_.end - span_.start >= kOrbit; }

void Batch::lay_tracks(double scan_period) {
  const std::vector<Arrays> swaths(swaths_.begin(), swaths_.end());
  for (uint32_t number = 0; number < swaths.size(); ++number) {
    const Arrays& swath = swaths[number];
    for (const int channel : swath.channel) {
      const std::span<const float> plane = swath.plane(swath.index_of(channel));
      std::vector<ScanPlace>& places = channels[channel].places;
      places.reserve(swath.scans);
      for (uint32_t scan = 0; scan < swath.scans; ++scan) {
        if (has_value(plane.subspan(scan * swath.views, swath.views)) &&
            is_valid_time(swath.time[scan])) {
          places.push_back({number, scan});
        }
      }
    }
  }
  std::erase_if(channels, [](const auto& entry) { return entry.second.places.empty(); });
  const auto time_at = [&](ScanPlace place) { return swaths[place.swath].time[place.scan]; };
  for (auto& [channel, laid] : channels) {
    if (!std::ranges::is_sorted(laid.places, {}, time_at))
      std::ranges::stable_sort(laid.places, {}, time_at);
    laid.track.scan_period = scan_period;
    fill_track(swaths, channel, laid);
  }
}

}  // namespace mwcdr::screen
