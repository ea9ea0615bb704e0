// Reads the warm targets' thermometers, and checks them against each other and the warm view.
#include <mwcdr/median.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {
namespace {

struct Reading {
  double kelvin;
  std::optional<TargetFault> fault{};
};

Reading read_target(const Scan& scan, size_t target, const PrtPolynomials& prts,
                    const Limits& limits) {
  std::array<double, 2> kelvin{};
  for (size_t side = 0; side < 2; ++side) {
    const auto word = [&](size_t row) {
      return thermometers(side).raw(scan.record, row) & kCountMask;
    };
    const double span = word(kHighReferenceRow) - word(kLowReferenceRow);
    if (span == 0) return {0, kNoReading};
    const double ohms =
        kLowOhms + kSpanOhms * (word(kFirstPrtRow + target) - word(kLowReferenceRow)) / span;
    const std::array<double, 3>& e = prts[2 * target + side];
    kelvin[side] = e[0] + ohms * (e[1] + ohms * e[2]);
    if (kelvin[side] < limits.target[0] || kelvin[side] > limits.target[1]) return {0, kOutOfRange};
  }
  if (std::abs(kelvin[0] - kelvin[1]) > limits.between_thermometers) return {0, kPairDisagrees};
  return {(kelvin[0] + kelvin[1]) / 2};
}

}  // namespace

TargetCheck take_thermometers(const Records& records, size_t channel, const PrtPolynomials& prts,
                              const Limits& limits, std::span<float> target) {
  std::vector<std::pair<size_t, Reading>> readings;  // by scan
  std::vector<double> excesses;
  for (size_t number = 0; number < records.count; ++number) {
    const Scan scan{records[number]};
    if (!scan.is_usable() || !scan.is_calibrated(channel)) continue;
    const Reading reading = read_target(scan, channel / 2, prts, limits);
    readings.emplace_back(number, reading);
    if (!reading.fault && std::isfinite(target[number]))
      excesses.push_back(reading.kelvin - target[number]);
  }
  TargetCheck check{.excess = excesses.empty() ? 0 : median_of(excesses)};
  size_t sound = 0;
  for (auto& [number, reading] : readings) {
    const double own_excess = reading.kelvin - target[number];
    if (!reading.fault && (std::abs(check.excess) > limits.from_estimate ||
                           std::abs(own_excess - check.excess) > limits.from_estimate_in_a_scan)) {
      reading.fault = kFarFromEstimate;
    }
    ++(reading.fault ? check.faults[*reading.fault] : sound);
  }
  check.is_taken = 4 * sound >= readings.size();
  if (!check.is_taken) return check;
  for (const auto& [number, reading] : readings)
    target[number] =
        static_cast<float>(reading.fault ? target[number] + check.excess : reading.kelvin);
  return check;
}

}  // namespace mwcdr::l1b::msu
