// Calibrates AMSU-B and MHS counts, with the correction for the transmitters' interference.
#include <mwcdr/klm_humidity.hpp>

namespace mwcdr::l1b {
namespace {

constexpr size_t kTransmitters = 4;
constexpr size_t kNodes = 19;  // at the views numbered 1, 5, 10, ..., 90
constexpr size_t kTableViews = kNodes + 2;
constexpr size_t kTableChannels = 5;

using ViewCounts = std::array<int32_t, kHumidityViews>;

// One transmitter's correction of one channel at its reference power, interpolated between the
// table's nodes with their slopes, as in NCEP's bufr_tranmhs.
ViewCounts spread_table(const uint8_t* header, const Field<int16_t>& table, size_t transmitter,
                        size_t channel) {
  std::array<double, kNodes> value{};
  std::array<double, kNodes> slope{};
  for (size_t node = 0; node < kNodes; ++node) {
    value[node] = table.raw(header, (transmitter * kTableViews + node) * kTableChannels + channel);
  }
  for (size_t node = 1; node + 1 < kNodes; ++node) {
    slope[node] = (value[node + 1] - value[node - 1]) / 10;
  }
  slope[0] = 2 * slope[1] - slope[2];
  slope[kNodes - 1] = 2 * slope[kNodes - 2] - slope[kNodes - 3];

  ViewCounts counts{};
  for (size_t number = 1; number <= kHumidityViews; ++number) {
    const size_t node = std::min(number / 5, kNodes - 2);
    const auto from = static_cast<double>(std::max<size_t>(5 * node, 1));
    const auto to = static_cast<double>(5 * (node + 1));
    const auto x = static_cast<double>(number);
    const double weight = (to - x) / (to - from);
    counts[number - 1] = std::lround(weight * value[node] + (1 - weight) * value[node + 1] +
                                     (slope[node] - slope[node + 1]) * weight * (x - from) / 2);
  }
  return counts;
}

// The correction of one channel for the satellite's transmitters.
class InterferenceCorrection {
 public:
  InterferenceCorrection(const uint8_t* header, const humidity::Interference* layout,
                         size_t channel)
      : layout_(layout) {
    for (size_t number = 0; layout != nullptr && number < kTransmitters; ++number) {
      const double reference = std::round(layout->reference_power.value(header, number));
      const ViewCounts counts = spread_table(header, layout->table, number, channel);
      if (reference > 0 && counts != ViewCounts{}) active_.push_back({number, reference, counts});
    }
  }

  void apply(const uint8_t* record, ViewCounts& counts) const {
    for (const Transmitter& transmitter : active_) {
      double power = layout_->power.raw(record, transmitter.number);
      // The two sides of the search and rescue repeater count as one.
      if (transmitter.number == kTransmitters - 1)
        power += layout_->power.raw(record, kTransmitters);
      const double fraction = power / transmitter.reference_power;
      if (fraction <= 0.01) continue;
      for (size_t view = 0; view < kHumidityViews; ++view) {
        // The limit only keeps a garbled table from overflowing.
        counts[view] += std::lround(std::clamp(transmitter.counts[view] * fraction, -1e6, 1e6));
      }
    }
  }

 private:
  struct Transmitter {
    size_t number;
    double reference_power;
    ViewCounts counts;
  };

  const humidity::Interference* layout_;
  std::vector<Transmitter> active_;
};

}  // namespace

void read_humidity(const KlmFile& file, ReadHousekeeping read_housekeeping,
                   const humidity::Interference* interference, const SwathArrays& swath) {
  const Records& records = file.records();
  const std::vector<Band> bands = file.bands(swath);
  std::vector<InterferenceCorrection> corrections;
  for (size_t index = 0; index < bands.size(); ++index) {
    corrections.emplace_back(records.header, interference, file.channel_at(swath, index));
  }

  ViewCounts counts{};
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    if (!file.locate(scan, swath)) continue;
    const uint8_t* record = records[scan];
    const Housekeeping state = read_housekeeping(records.header, record);
    if (!state.scanning) {
      swath.flag_scan(scan, kUnusableScan);
      continue;
    }
    if (state.moon_in_view) swath.flag_scan(scan, kMoonInView);
    for (size_t index = 0; index < bands.size(); ++index) {
      const size_t channel = file.channel_at(swath, index);
      const std::optional<Quadratic> calibration = file.calibration(scan, channel);
      if (!calibration) {
        swath.flag(index, scan, kCalibrationError);
        continue;
      }
      const Field<uint16_t> scene = humidity::scene_counts(channel);
      for (size_t view = 0; view < kHumidityViews; ++view) counts[view] = scene.raw(record, view);
      corrections[index].apply(record, counts);
      float* kelvin = swath.temperatures(index, scan);
      counts_to_kelvin(counts, *calibration, bands[index], kelvin);
      for (size_t view = 0; state.bad_views.any() && view < kHumidityViews; ++view) {
        if (state.bad_views[view]) kelvin[view] = std::numeric_limits<float>::quiet_NaN();
      }
      swath.target_temperature[swath.row(index, scan)] = state.target_temperature;
    }
  }
}

}  // namespace mwcdr::l1b
