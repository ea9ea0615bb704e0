// Works out each view's change for roll and offsets, and spreads it over a grid's cells and means.
#include "scan/grid_correction.hpp"

#include <mwcdr/zonal_means.hpp>

#include "scan/limb_curves.hpp"
#include "scan/month_fit.hpp"

namespace mwcdr::tables {
namespace {

constexpr size_t kSurfaceBands = size_t{kGridSurfaces} * kRows;

// The K to add: a constant, and a multiple of each term of the limb curve at the place.
struct Change {
  void add(double weight, const Change& other) {
    constant += weight * other.constant;
    add_terms(powers, weight, other.powers);
  }
  double at(const LimbTerms& terms) const { return constant + limb_sum(terms, powers); }

  double constant = 0;
  LimbTerms powers{};
};

// sin(incidence) = (1 + height / R) sin(scan angle + roll), at the height of the nominal angles.
double rolled_incidence(const Instrument& instrument, int view, double roll) {
  const auto sine = [](double degrees) { return std::sin(degrees * kRadiansPerDegree); };
  const double stretch = sine(instrument.nominal_incidence[0]) / sine(instrument.scan_angle(0));
  return std::asin(stretch * sine(instrument.scan_angle(view) + roll)) / kRadiansPerDegree;
}

// The limb curve is not linear, so the changes of the two sides do not quite cancel.
std::vector<Change> view_changes(const GridCorrection& how, int channel, int month) {
  const std::span<const double> offsets = how.corrections.offsets(channel);
  const double roll = how.corrections.roll(month);
  std::vector<Change> changes(how.instrument.views);
  for (int view = 0; view < how.instrument.views; ++view) {
    Change& change = changes[view];
    change.powers = limb_powers(rolled_incidence(how.instrument, view, 0));
    add_terms(change.powers, -1, limb_powers(rolled_incidence(how.instrument, view, roll)));
    if (!offsets.empty()) change.constant = offsets[view];
  }
  return changes;
}

// By zone. The angle step interpolates between mid-months, which gives each neighbour an eighth.
std::vector<LimbTerms> month_terms(const AdjustmentTable& table, int channel, int month) {
  const size_t index = table.index_of(channel, month % 12);
  std::vector<LimbTerms> terms(table.zones);
  for (const int other : {month - 1, month, month + 1}) {
    const int used = (table.has_month(index, other % 12) ? other : month) % 12;
    for (size_t zone = 0; zone < table.zones; ++zone)
      add_terms(terms[zone], other == month ? 0.75 : 0.125, table.at(index, used, zone));
  }
  return terms;
}

// One channel's share of one month. A band is a surface and a row.
class MonthCorrection {
 public:
  MonthCorrection(const GridCorrection& how, WeightedChannel channel, int month, size_t time)
      : how_(how),
        channel_(channel),
        time_(time),
        changes_(view_changes(how, channel.number, month)),
        terms_(month_terms(how.table, channel.number, month)) {}

  // Also sums what it adds by band, weighted as the pentads are.
  void add_to_maps(const GridMaps& maps, const ZonalMeans& views, std::span<double> added) const {
    std::vector<Ratio> sums(kSurfaceBands);
    std::vector<Change> by_band(kSurfaceBands);
    for (size_t first = 0; first < maps.temperature.size(); first += kCells) {
      if (how_.layer.by_half_scans()) {
        std::ranges::fill(by_band, half_scan_change(first > 0));
      } else if (first == 0) {
        for (size_t band = 0; band < kSurfaceBands; ++band)
          by_band[band] = mean_change(views, band);
      }
      for (int cell = 0; cell < kCells; ++cell) {
        const size_t i = first + cell;
        if (std::isnan(maps.temperature[i])) continue;
        const size_t band = band_of(cell);
        const double kelvin = channel_.weight * by_band[band].at(terms_at(cell));
        maps.temperature[i] += static_cast<float>(kelvin);
        const double weight = (maps.count.empty() ? 1.0 : maps.count[i]) *
                              (maps.branch_weight.empty() ? 1 : maps.branch_weight[i]);
        if (weight > 0) sums[band].add(weight, kelvin, 1);
      }
    }
    for (size_t band = 0; band < kSurfaceBands; ++band)
      added[band] += sums[band].bottom > 0 ? sums[band].value() : 0;
  }

  void add_to_views(ZonalMeans& views) const {
    std::vector<LimbTerms> sums(kSurfaceBands);
    std::vector<int> cells(kSurfaceBands);
    for (int cell = 0; cell < kCells; ++cell) {
      const size_t band = band_of(cell);
      add_terms(sums[band], 1, terms_at(cell));
      ++cells[band];
    }
    for (size_t band = 0; band < kSurfaceBands; ++band) {
      for (double& term : sums[band]) term /= std::max(cells[band], 1);
      for (size_t view = 0; view < views.slots; ++view) {
        views.mean[views.index(time_, band / kRows, view, band % kRows)] +=
            channel_.weight * changes_[view].at(sums[band]);
      }
    }
  }

 private:
  size_t band_of(int cell) const {
    const CellSurface& surface = how_.surface;
    return grid_surface(surface.land_fraction[cell], surface.terrain_height[cell]) * kRows +
           cell / kColumns;
  }
  const LimbTerms& terms_at(int cell) const { return terms_[how_.table.zone_of_cell[cell]]; }

  Change half_scan_change(bool is_right) const {
    Change sum;
    for (size_t i = 0; i < how_.layer.weights.size(); ++i)
      sum.add(how_.layer.weights[i], changes_[is_right ? changes_.size() - 1 - i : i]);
    return sum;
  }

  Change mean_change(const ZonalMeans& views, size_t band) const {
    const auto count = [&](int view) {
      return std::fmax(views.count[views.index(time_, band / kRows, view, band % kRows)], 0);
    };
    const auto spillover = how_.spillover.find(channel_.number);
    double total = 0;
    for (const int view : how_.layer.views) total += count(view);
    Change mean;
    for (const int view : how_.layer.views) {
      const double share =
          total > 0 ? count(view) / total : 1 / static_cast<double>(how_.layer.views.size());
      mean.add(share, changes_[view]);
      if (spillover != how_.spillover.end()) mean.constant -= share * spillover->second[view];
    }
    return mean;
  }

  const GridCorrection& how_;
  WeightedChannel channel_;
  size_t time_;
  std::vector<Change> changes_;   // by view
  std::vector<LimbTerms> terms_;  // by zone
};

}  // namespace

void correct_grid(const GridCorrection& how, Dataset& grid) {
  const SatelliteGrid arrays(grid);
  ZonalMeans views = read_view_means(grid);
  PentadMeans pentads = read_pentad_means(grid);
  for (size_t time = 0; time < arrays.months.size(); ++time) {
    std::vector<double> added(kSurfaceBands);
    for (const WeightedChannel& channel : how.layer.channels()) {
      const MonthCorrection correction(how, channel, arrays.months[time], time);
      correction.add_to_maps(arrays.maps[time], views, added);
      correction.add_to_views(views);
    }
    for (size_t slot = 0; slot < pentads.slots; ++slot) {
      for (size_t band = 0; band < kSurfaceBands; ++band)
        pentads.mean[pentads.index(time, band / kRows, slot, band % kRows)] += added[band];
    }
  }
  add_view_means(grid, views);
  if (!pentads.empty()) add_pentad_means(grid, pentads);
}

}  // namespace mwcdr::tables
