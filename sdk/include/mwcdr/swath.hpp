// The swath: what every decoder gives and every adjustment takes. docs/files.md describes it.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

inline constexpr const char* kTimeUnits = "seconds since 1970-01-01 00:00:00";

struct SwathLayout {
  std::string platform;
  std::string instrument;
  std::string kind;                 // "antenna" or "brightness"
  std::vector<int32_t> channels;    // the instrument's own numbers
  std::vector<double> frequencies;  // GHz, one for each channel
  size_t scans;
  size_t views;
  bool has_target_temperature = false;
};

inline void set_temperature_kind(Dataset& swath, const std::string& kind) {
  swath.set_text("long_name", kind + " temperature", "brightness_temperature");
  swath.set_text("kind", kind, "brightness_temperature");
}

// A swath with every value missing.
inline Dataset make_swath(const SwathLayout& layout) {
  if (layout.frequencies.size() != layout.channels.size()) {
    throw Error("a swath needs one frequency for each channel");
  }
  Dataset swath("swath");
  swath.set_text("platform", layout.platform);
  swath.set_text("instrument", layout.instrument);
  swath.set_dimension("channel", layout.channels.size());
  swath.set_dimension("scan", layout.scans);
  swath.set_dimension("fov", layout.views);
  std::copy(layout.channels.begin(), layout.channels.end(),
            swath.add<int32_t>("channel", {"channel"}, "1", "channel number").begin());
  std::copy(layout.frequencies.begin(), layout.frequencies.end(),
            swath.add<double>("frequency", {"channel"}, "GHz", "centre frequency").begin());
  swath.add<double>("scan_time", {"scan"}, kTimeUnits, "time of the scan");
  swath.add<float>("height", {"scan"}, "km", "height of the satellite");
  const auto ascending = swath.add<int8_t>("ascending", {"scan"}, "", "1 northbound, 0 southbound");
  std::fill(ascending.begin(), ascending.end(), -1);
  swath.set_number("_FillValue", int8_t{-1}, "ascending");
  swath.add<float>("latitude", {"scan", "fov"}, "degrees_north");
  swath.set_text("standard_name", "latitude", "latitude");
  swath.add<float>("longitude", {"scan", "fov"}, "degrees_east");
  swath.set_text("standard_name", "longitude", "longitude");
  swath.add<float>("zenith_angle", {"scan", "fov"}, "degree");
  swath.set_text("standard_name", "sensor_zenith_angle", "zenith_angle");
  swath.set_text("coordinates", "latitude longitude", "zenith_angle");
  swath.add<float>("brightness_temperature", {"channel", "scan", "fov"}, "K");
  set_temperature_kind(swath, layout.kind);
  swath.set_text("coordinates", "latitude longitude", "brightness_temperature");
  if (layout.has_target_temperature) {
    swath.add<float>("target_temperature", {"channel", "scan"}, "K", "warm target temperature");
  }
  return swath;
}

// "antenna" or "brightness"; "" if the swath does not say.
inline std::string temperature_kind(const Dataset& swath) {
  return swath.text("kind", "brightness_temperature");
}

// The arrays of a swath, in place. View 0 is left of the direction of flight.
struct Swath {
  explicit Swath(const Dataset& data)
      : scans(data.dimension("scan")),
        views(data.dimension("fov")),
        channel(data.get<int32_t>("channel", {"channel"})),
        frequency(data.get<double>("frequency", {"channel"})),
        time(data.get<double>("scan_time", {"scan"})),
        height(data.get<float>("height", {"scan"})),
        ascending(data.get_optional<int8_t>("ascending", {"scan"})),
        latitude(data.get<float>("latitude", {"scan", "fov"})),
        longitude(data.get<float>("longitude", {"scan", "fov"})),
        zenith_angle(data.get<float>("zenith_angle", {"scan", "fov"})),
        temperature(data.get<float>("brightness_temperature", {"channel", "scan", "fov"})),
        target_temperature(data.get_optional<float>("target_temperature", {"channel", "scan"})) {}

  // Where a channel lies on the channel dimension; -1 if the swath does not have it.
  int index_of(int channel_number) const {
    const auto match = std::find(channel.begin(), channel.end(), channel_number);
    return match == channel.end() ? -1 : static_cast<int>(match - channel.begin());
  }
  // One channel's temperatures, by scan and view.
  std::span<float> plane(size_t index) const {
    return temperature.subspan(index * scans * views, scans * views);
  }
  // Makes a scan missing in every channel.
  void drop_scan(size_t scan) const {
    for (size_t index = 0; index < channel.size(); ++index) {
      std::fill_n(&plane(index)[scan * views], views, kMissing);
    }
  }

  size_t scans;
  size_t views;
  std::span<int32_t> channel;
  std::span<double> frequency;          // GHz
  std::span<double> time;               // seconds since 1970 UTC
  std::span<float> height;              // km
  std::span<int8_t> ascending;          // 1, 0, or -1 for unknown; empty if the swath has none
  std::span<float> latitude;            // degrees
  std::span<float> longitude;           // degrees, -180 to 180
  std::span<float> zenith_angle;        // degrees, unsigned
  std::span<float> temperature;         // K
  std::span<float> target_temperature;  // K; empty if the swath has none
};

}  // namespace mwcdr
