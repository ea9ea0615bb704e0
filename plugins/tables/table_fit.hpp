// From temperatures at a few angles and hours to the terms of AdjustmentTable.
#pragma once

#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/rtm/channel_model.hpp>

namespace mwcdr::tables {

// Those of the option "instrument". Throws UsageError for one that has no layers.
std::vector<const Instrument*> table_instruments(const Context& context);

inline constexpr size_t kFitViews = 5;
using FitValues = std::array<float, kFitViews>;

// Chebyshev points from nadir to 3 degrees past the edge of the scan, which leaves room for roll.
std::array<rtm::View, kFitViews> fit_views(const Instrument& instrument);
// The angle table's curve through the temperatures in those views.
void fit_limb(std::span<const rtm::View> views, const FitValues& seen, std::span<float> terms);

// A straight line in sin^2(incidence).
struct SlantLine {
  float at_nadir = 0;
  float slope = 0;
};

// Least squares over a set of views.
class SlantFit {
 public:
  explicit SlantFit(std::span<const rtm::View> views);
  SlantLine operator()(std::span<const float> values) const;

 private:
  double mean_ = 0;
  std::vector<double> slope_weights_;
};

// The diurnal table's terms, from lines at evenly spaced hours of local time that fill a day.
// Harmonics that so many hours do not resolve are zero.
void fit_daily_cycle(std::span<const SlantLine> lines, double first_hour, std::span<float> terms);

}  // namespace mwcdr::tables
