// Sums the latitude bands of a month toward its roll or its view offsets.
#include "scan/month_fit.hpp"

#include "grid_facts.hpp"
#include "scan/limb_curves.hpp"

namespace mwcdr::tables {
namespace {

constexpr int kPolarRows = 12;  // at each end, poleward of 60 degrees

// The ocean of one latitude band.
struct ViewMeans {
  // The model's departure from nadir.
  double limb(double incidence) const { return limb_sum(terms, limb_powers(incidence)); }

  std::vector<double> mean;
  std::vector<double> count;
  LimbTerms terms{};
};

ViewMeans ocean_band(const ChannelMonth& seen, int row) {
  const size_t channel = seen.table.index_of(seen.channel, seen.month % 12);
  ViewMeans band;
  double total = 0;
  for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
    const double weight = seen.surface.land_fraction[cell] < 0.5F ? 1 : 1e-6;
    add_terms(band.terms, weight,
              seen.table.at(channel, seen.month % 12, seen.table.zone_of_cell[cell]));
    total += weight;
  }
  for (double& term : band.terms) term /= total;
  for (int view = 0; view < seen.instrument.views; ++view) {
    const size_t i = seen.views.index(seen.time, kOceanSurface, view, row);
    band.mean.push_back(seen.views.mean[i]);
    band.count.push_back(std::isfinite(seen.views.mean[i]) ? seen.views.count[i] : 0);
  }
  return band;
}

void add_band_roll(const ViewMeans& band, const Instrument& instrument, RollSums& roll) {
  const int middle = instrument.views / 2;
  if (band.count[middle] == 0) return;
  const double centre = band.mean[middle] - band.limb(instrument.nominal_incidence[middle]);
  for (int left = 0, right = instrument.views - 1; left < right; ++left, --right) {
    const double weight = weight_of_difference(band.count[left], band.count[right]);
    if (weight == 0) continue;
    const double incidence = instrument.nominal_incidence[right];
    const double magnification = std::tan(incidence * kRadiansPerDegree) /
                                 std::tan(instrument.scan_angle(right) * kRadiansPerDegree);
    const double effect =
        band.limb(incidence + magnification) - band.limb(incidence - magnification);
    roll.asymmetry.add(weight, effect * (band.mean[right] - band.mean[left]), effect * effect);
    const double limb = band.limb(incidence);
    roll.steepness.add(weight, limb * ((band.mean[left] + band.mean[right]) / 2 - centre),
                       limb * limb);
  }
}

void add_band_offsets(const ViewMeans& band, const Instrument& instrument, OffsetSums& offsets) {
  const auto at_nadir = [&](int view) {
    return band.mean[view] - band.limb(instrument.nominal_incidence[view]);
  };
  const int left = (instrument.views - 1) / 2;
  const int right = instrument.views / 2;
  const double centre = (at_nadir(left) + at_nadir(right)) / 2;
  for (int view = 0; view < instrument.views; ++view) {
    const double weight =
        weight_of_difference(band.count[view], std::min(band.count[left], band.count[right]));
    if (weight > 0) offsets[view].add(weight, centre - at_nadir(view), 1);
  }
}

// A grid that keeps no pentads is taken for a whole month.
int pentads_with_data(const PentadMeans& pentads, size_t time) {
  if (pentads.empty()) return kPentadsInMonth;
  std::vector<double> counts(pentads.slots);
  double fullest = 0;
  for (size_t slot = 0; slot < pentads.slots; ++slot) {
    for (int row = 0; row < kRows; ++row)
      counts[slot] += pentads.count[pentads.index(time, kOceanSurface, slot, row)];
    fullest = std::max(fullest, counts[slot]);
  }
  return static_cast<int>(
      std::ranges::count_if(counts, [&](double count) { return count > fullest / 10; }));
}

}  // namespace

void add_roll(const ChannelMonth& seen, RollSums& roll) {
  for (int row = kPolarRows; row < kRows - kPolarRows; ++row)
    add_band_roll(ocean_band(seen, row), seen.instrument, roll);
}

void add_offsets(const ChannelMonth& seen, OffsetSums& offsets) {
  offsets.resize(seen.instrument.views);
  for (int row = kPolarRows; row < kRows - kPolarRows; ++row)
    add_band_offsets(ocean_band(seen, row), seen.instrument, offsets);
}

Sampling sampling_of(const GridMaps& maps, const PentadMeans& pentads, size_t time) {
  constexpr int kFirst = kPolarRows * kColumns;
  int filled = 0;
  for (int cell = kFirst; cell < kCells - kFirst; ++cell) {
    bool has_value = false;
    for (size_t i = cell; i < maps.temperature.size(); i += kCells)
      has_value |= !std::isnan(maps.temperature[i]);
    filled += has_value ? 1 : 0;
  }
  return {static_cast<double>(filled) / (kCells - 2 * kFirst), pentads_with_data(pentads, time)};
}

}  // namespace mwcdr::tables
