// Takes footprints from ATOVS messages, heeding their quality flags and their producers' quirks.
#include "atovs.hpp"

#include <mwcdr/bufr_message.hpp>

namespace mwcdr {
namespace {

// Code tables 002048 and 002150. Any template may hold any instrument.
struct AtovsSensor {
  int indicator;
  const char* instrument;
  int first_channel_code;
  size_t channels;
  int views;
};
constexpr std::array<AtovsSensor, 4> kAtovsSensors = {{{1, "MSU", 21, 4, 11},
                                                       {3, "AMSU-A", 28, 15, 30},
                                                       {4, "AMSU-B", 43, 5, 90},
                                                       {11, "MHS", 43, 5, 90}}};

const AtovsSensor* atovs_sensor(double indicator) {
  for (const AtovsSensor& sensor : kAtovsSensors) {
    if (sensor.indicator == indicator) return &sensor;
  }
  return nullptr;
}

// The channel blocks that have a temperature; 0 for another template.
int channel_blocks(int descriptor) {
  return descriptor == 310008 ? 19 : descriptor == 310009 ? 15 : descriptor == 310010 ? 5 : 0;
}

// BUFR counts the bits of these 24-bit words from 1, at the top. A missing word counts as clear.
bool any_bit(double word, size_t first, size_t last) {
  const int mask = (1 << (25 - first)) - (1 << (24 - last));
  return (bufr_integer(word, 0) & mask) != 0;
}

// From flag tables 033030 and 033031. Their other bits are set on whole files of good data.
uint8_t atovs_flags(double status, double quality) {
  return (any_bit(status, 1, 1) || any_bit(status, 4, 5) ? kUnusableScan : 0) |
         (any_bit(status, 2, 2) ? kTimeOutOfSequence : 0) |
         (any_bit(status, 4, 4) ? kCalibrationError : 0) |
         (any_bit(status, 5, 5) || any_bit(quality, 13, 17) ? kDoubtfulLocation : 0);
}

std::vector<Footprint> read_geometry(const BufrMessage& message) {
  const std::vector<double> time = message.times();
  const std::vector<double> view = message.values("fieldOfViewNumber");
  const std::vector<double> latitude = message.values("latitude");
  const std::vector<double> longitude = message.values("longitude");
  const std::vector<double> zenith = message.values("satelliteZenithAngle");
  const std::vector<double> solar_zenith = message.values("solarZenithAngle");
  const std::vector<double> metres = message.values("heightOfStation");
  const std::vector<double> line = message.values("scanLineNumber");
  const std::vector<double> orbit = message.values("orbitNumber");
  const std::vector<double> status = message.values("scanLineStatusFlagsForAtovs");
  const std::vector<double> quality = message.values("scanLineQualityFlagsForAtovs");
  std::vector<Footprint> footprints;
  footprints.reserve(time.size());
  for (size_t i = 0; i < time.size(); ++i) {
    footprints.push_back({.time = time[i],
                          .view = bufr_integer(view[i], -9) - 1,
                          .latitude = static_cast<float>(latitude[i]),
                          .longitude = static_cast<float>(longitude[i]),
                          .zenith_angle = static_cast<float>(zenith[i]),
                          .solar_zenith_angle = static_cast<float>(solar_zenith[i]),
                          .height = static_cast<float>(metres[i] / 1000),
                          .scan_line = bufr_integer(line[i], -1),
                          .orbit = orbit[i] > 1 ? bufr_integer(orbit[i], 0) : 0,  // 1 is a dummy
                          .flags = atovs_flags(status[i], quality[i])});
  }
  return footprints;
}

struct ChannelBlock {
  std::vector<double> code;
  std::vector<double> flags;
  std::vector<double> kelvin;
};

void add_message(const BufrFrame& frame, const std::string& kind, std::vector<Footprints>& all) {
  const BufrMessage message(frame);
  const std::vector<double> indicator = message.values("satelliteSensorIndicator");
  if (std::none_of(indicator.begin(), indicator.end(), atovs_sensor)) return;
  const std::vector<double> satellite = message.values("satelliteIdentifier");
  const std::vector<double> view_flags = message.values("fieldOfViewQualityFlagsForAtovs");
  const std::vector<Footprint> geometry = read_geometry(message);
  std::vector<ChannelBlock> blocks;
  for (int rank = 1; rank <= channel_blocks(frame.descriptor); ++rank) {
    blocks.push_back({message.values("tovsOrAtovsOrAvhrrInstrumentationChannelNumber", rank),
                      message.values("channelQualityFlagsForAtovs", rank),
                      message.values("brightnessTemperature", rank)});
  }

  for (size_t i = 0; i < geometry.size(); ++i) {
    const AtovsSensor* sensor = atovs_sensor(indicator[i]);
    if (sensor == nullptr) continue;
    Footprints& footprints = footprints_like(all, {.wmo_id = bufr_integer(satellite[i], 0),
                                                   .instrument = sensor->instrument,
                                                   .kind = kind,
                                                   .channels = sensor->channels});
    const std::span<float> kelvin = footprints.add(geometry[i]);
    for (const ChannelBlock& block : blocks) {
      // An unused block is missing, or holds channel 0 at 0 K.
      const auto place =
          static_cast<size_t>(bufr_integer(block.code[i], 0) - sensor->first_channel_code);
      if (place >= kelvin.size() || any_bit(view_flags[i], place + 2, place + 2)) continue;
      if (any_bit(block.flags[i], 1, 3)) footprints.list.back().doubtful_channels |= 1U << place;
      kelvin[place] = static_cast<float>(block.kelvin[i]);
    }
  }
}

// "No good calibration counts" drops a channel's footprint, unless every footprint has that flag
// and the producer still gives temperatures, as for MetOp-A's noisy channels 3 and 8.
void drop_doubtful(Footprints& footprints) {
  uint32_t always = ~0U;
  for (const Footprint& footprint : footprints.list) always &= footprint.doubtful_channels;
  for (size_t i = 0; i < footprints.kelvin.size(); ++i) {
    const uint32_t dropped = footprints.list[i / footprints.channels].doubtful_channels & ~always;
    if ((dropped >> i % footprints.channels & 1) != 0) footprints.kelvin[i] = kMissing;
  }
}

// Some early producers counted the views from 0.
void renumber_views(Footprints& footprints) {
  const auto has_view = [&](int view) {
    return std::any_of(footprints.list.begin(), footprints.list.end(),
                       [&](const Footprint& footprint) { return footprint.view == view; });
  };
  for (const AtovsSensor& sensor : kAtovsSensors) {
    if (footprints.instrument != sensor.instrument) continue;
    if (!has_view(-1) || has_view(sensor.views - 1)) return;
    for (Footprint& footprint : footprints.list) ++footprint.view;
  }
}

}  // namespace

FootprintFile read_atovs(Bytes file, const std::string& kind) {
  const BufrFrames frames = find_bufr_frames(file);
  FootprintFile result;
  size_t unreadable = 0;
  std::string cause;
  for (const BufrFrame& frame : frames.whole) {
    if (channel_blocks(frame.descriptor) == 0) continue;
    try {
      add_message(frame, kind, result.instruments);
    } catch (const BadInput& error) {
      if (++unreadable == 1) cause = std::string(" (") + error.what() + ")";
    }
  }
  if (result.instruments.empty() && unreadable == 0 && !frames.whole.empty()) {
    throw NotMyFormat("BUFR, but not of a microwave sounder in an ATOVS template");
  }
  for (Footprints& footprints : result.instruments) {
    renumber_views(footprints);
    drop_doubtful(footprints);
  }
  result.loss = describe_bufr_loss(frames, unreadable) + cause;
  return result;
}

}  // namespace mwcdr
