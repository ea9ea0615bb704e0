// Calibrates each AMSU-A channel, and finds its warm target's temperature and calibration views.
#include "amsua.hpp"

#include <mwcdr/constants.hpp>

namespace mwcdr::l1b {
namespace {

using amsua::Module;
using amsua::Unit;

constexpr size_t kAmsuaViews = amsua::kLayout.views;
constexpr size_t kMostPrts = 7;

// A module's warm target, with its polynomials taken out of the header once.
class Target {
 public:
  Target(const uint8_t* header, const Module& module) : module_(module) {
    for (size_t prt = 0; prt < module.prts; ++prt) {
      for (size_t power = 0; power < 4; ++power) {
        k_[prt][power] = module.unit->thermometers.k[power].value(header, module.first_prt + prt);
      }
    }
  }

  double kelvin(const uint8_t* record) {
    if (record == latest_record_) return latest_kelvin_;
    std::array<double, kMostPrts> readings{};
    size_t working = 0;
    for (size_t prt = 0; prt < module_.prts; ++prt) {
      const uint16_t count = module_.unit->thermometers.count.raw(record, module_.first_prt + prt);
      // NOAA-15 has one stuck at 32767, which converts to a believable 317 K.
      if (is_stuck(count)) continue;
      const std::array<double, 4>& k = k_[prt];
      const double x = count;
      readings[working++] = k[0] + x * (k[1] + x * (k[2] + x * k[3]));
    }
    latest_record_ = record;
    return latest_kelvin_ = target_mean({readings.data(), working});
  }

 private:
  const Module& module_;
  std::array<std::array<double, 4>, kMostPrts> k_{};
  const uint8_t* latest_record_ = nullptr;
  double latest_kelvin_ = 0;
};

// The processor does not foresee the jumps from field to field. It can wait for only so many lines
// at once, so a record is fetched in parts, between other work.
[[gnu::always_inline]] inline void prefetch(const uint8_t* record, size_t part) {
  constexpr size_t kCacheLine = 64;
  constexpr size_t kLines = 9;
  if (part * kLines * kCacheLine >= amsua::kA2.scene.offset) return;
#pragma GCC unroll 9
  for (size_t line = 0; line < kLines; ++line)
    __builtin_prefetch(record + (part * kLines + line) * kCacheLine);
}

bool is_scanning(const uint8_t* record, size_t channel) {
  return (amsua::unit_of(channel).mode.raw(record) & amsua::kFullScan) != 0;
}

double mean_count(Field<uint16_t> Unit::*view, size_t channel, const uint8_t* record) {
  const Field<uint16_t> samples = amsua::counts_of(view, channel);
  return (samples.raw(record, 0) + samples.raw(record, 1)) / 2.0;
}

// Where an instrument temperature lies among the header's three reference temperatures.
struct Bracket {
  size_t lower;
  double weight;  // of the next; outside 0 to 1 beyond the ends, where NOAA extrapolates

  template <class T>
  double of(const Field<T>& table, const uint8_t* header, size_t first) const {
    return (1 - weight) * table.value(header, first + lower) +
           weight * table.value(header, first + lower + 1);
  }
};

Bracket bracket(const uint8_t* header, const uint8_t* record, size_t module_index, size_t row) {
  const Module& module = amsua::kModules[module_index];
  const bool multiplexer = amsua::kUsesMultiplexer.raw(header, module_index) == 1;
  const auto& references = multiplexer ? amsua::kMultiplexerReference : amsua::kShelfReference;
  const double kelvin = module.unit->thermometers.kelvin(
      header, record, multiplexer ? module.multiplexer : module.shelf);
  const size_t lower = kelvin > references.value(header, 3 * row + 1) ? 1 : 0;
  const double low = references.value(header, 3 * row + lower);
  const double high = references.value(header, 3 * row + lower + 1);
  return {lower, high > low ? (kelvin - low) / (high - low) : 0};
}

void keep_counts(const Records& records, size_t scan, size_t channel, const SwathArrays& swath,
                 size_t row) {
  const uint8_t* header = records.header;
  const uint8_t* record = records[scan];
  const CountArrays& counts = swath.counts;
  const Field<uint16_t> scene = amsua::counts_of(&Unit::scene, channel);
  for (size_t view = 0; view < kAmsuaViews; ++view)
    counts.scene[row * kAmsuaViews + view] = scene.raw(record, view);
  counts.space_temperature[row] =
      kLevel1bSpaceTemperature + amsua::kSpaceCorrection.value(header, channel);

  const size_t module = amsua::kModuleOfChannel[channel];
  const bool second_oscillator = channel >= 8 && channel <= 13 &&
                                 (amsua::kA1Status.raw(record) & amsua::kPrimaryOscillator) == 0;
  const Bracket at = bracket(header, record, module, second_oscillator ? 3 : module);
  const double correction = second_oscillator
                                ? at.of(amsua::kWarmCorrection2, header, 3 * (channel - 8))
                                : at.of(amsua::kWarmCorrection, header, 4 * channel);
  counts.warm_temperature[row] = swath.target_temperature[row] + correction;
  counts.nonlinearity[row] = second_oscillator
                                 ? at.of(amsua::kNonlinearity2, header, 3 * (channel - 8))
                                 : at.of(amsua::kNonlinearity, header, 3 * channel);
}

// A scan that is itself unusable still lends its good calibration views to those around it.
void keep_calibration_views(const uint8_t* record, size_t scan, const SwathArrays& swath) {
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    const size_t channel = swath.channel[index] - 1;
    if (!is_scanning(record, channel)) continue;
    const uint32_t flags = klm::kCalibrationFlags.raw(record, channel);
    const double space = mean_count(&Unit::space, channel, record);
    const double warm = mean_count(&Unit::warm, channel, record);
    if (space > 0 && (flags & klm::kNoSpaceCounts) == 0) {
      swath.counts.space[swath.row(index, scan)] = space - amsua::kMoonCounts.raw(record, channel);
    }
    if (warm > 0 && (flags & klm::kNoWarmCounts) == 0)
      swath.counts.warm[swath.row(index, scan)] = warm;
  }
}

}  // namespace

void read_amsua(const KlmFile& file, const SwathArrays& swath) {
  const Records& records = file.records();
  const std::vector<Band> bands = file.bands(swath);
  std::vector<Target> targets;
  targets.reserve(amsua::kModules.size());
  for (const Module& module : amsua::kModules) targets.emplace_back(records.header, module);
  for (size_t index = 0; swath.counts.wanted() && index < bands.size(); ++index)
    swath.counts.set_band(index, bands[index]);

  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const uint8_t* next = records[std::min(scan + 1, swath.scans - 1)];
    prefetch(next, 0);
    if (!swath.counts.space.empty()) keep_calibration_views(records[scan], scan, swath);
    if (!file.locate(scan, swath)) continue;
    const uint8_t* record = records[scan];
    for (size_t index = 0; index < bands.size(); ++index) {
      prefetch(next, index + 1);
      const size_t channel = swath.channel[index] - 1;
      const std::optional<Quadratic> calibration = file.calibration(scan, channel);
      if (!calibration || !is_scanning(record, channel)) {
        swath.flag(index, scan, kCalibrationError);
        continue;
      }
      if ((klm::kCalibrationFlags.raw(record, channel) & amsua::kMoonDetected) != 0) {
        swath.flag(index, scan, kMoonInView);
      }
      const Field<uint16_t> scene = amsua::counts_of(&Unit::scene, channel);
      counts_to_kelvin(record, scene, kAmsuaViews, *calibration, bands[index],
                       swath.temperatures(index, scan));
      const size_t row = swath.row(index, scan);
      swath.target_temperature[row] = targets[amsua::kModuleOfChannel[channel]].kelvin(record);
      if (swath.counts.wanted()) keep_counts(records, scan, channel, swath, row);
    }
  }
}

std::vector<int> miscalibrated_channels(const KlmFile& file, const SwathArrays& swath) {
  constexpr double kTolerance = 5;  // K; well above the noise of one view
  constexpr size_t kSamples = 16;
  const std::vector<Band> bands = file.bands(swath);
  std::vector<int> channels;
  for (size_t index = 0; index < bands.size(); ++index) {
    const size_t channel = file.channel_at(swath, index);
    int votes = 0;
    for (size_t scan = 0; scan < swath.scans; scan += swath.scans / kSamples + 1) {
      const double target = swath.target_temperature[swath.row(index, scan)];
      const double count = mean_count(&Unit::warm, channel, file.records()[scan]);
      const std::optional<Quadratic> calibration = file.calibration(scan, channel);
      if (std::isnan(target) || count == 0 || !calibration) continue;
      votes += std::abs(bands[index].kelvin((*calibration)(count)) - target) < kTolerance ? -1 : 1;
    }
    if (votes > 0) channels.push_back(swath.channel[index]);
  }
  return channels;
}

}  // namespace mwcdr::l1b
