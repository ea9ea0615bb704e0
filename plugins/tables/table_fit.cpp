// Fits the limb polynomial, and the daily harmonics with their dependence on incidence.
#include "table_fit.hpp"

#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/polynomial.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::tables {

std::vector<const Instrument*> table_instruments(const Context& context) {
  std::vector<const Instrument*> instruments;
  for (const std::string& name : split(context.text("instrument"), ", ")) {
    const Instrument& instrument = named_instrument(context, name);
    if (layer_channels(context, instrument.name, context.text("definitions")).empty()) {
      throw UsageError("no plugin defines layers for " + instrument.name +
                       ", so it needs no tables");
    }
    if (std::count(instruments.begin(), instruments.end(), &instrument) == 0)
      instruments.push_back(&instrument);
  }
  if (instruments.empty()) throw UsageError("name at least one instrument");
  return instruments;
}

std::array<rtm::View, kFitViews> fit_views(const Instrument& instrument) {
  const double widest = 1 - std::cos((instrument.nominal_incidence[0] + 3) * kRadiansPerDegree);
  std::array<rtm::View, kFitViews> views{};
  for (size_t i = 0; i < kFitViews; ++i) {
    const double versine =
        widest * (1 - std::cos(kPi * static_cast<double>(i) / (kFitViews - 1))) / 2;
    views[i] = rtm::view_at(instrument, std::acos(1 - versine) / kRadiansPerDegree);
  }
  return views;
}

void fit_limb(std::span<const rtm::View> views, const FitValues& seen, std::span<float> terms) {
  std::array<double, kFitViews> versines{};
  std::array<double, kFitViews> values{};
  for (size_t i = 0; i < kFitViews; ++i) {
    versines[i] = 1 - std::cos(views[i].incidence * kRadiansPerDegree);
    values[i] = seen[i];
  }
  const auto polynomial = rtm::polynomial_through(versines, values);
  std::copy(polynomial.begin() + 1, polynomial.end(), terms.begin());
}

SlantFit::SlantFit(std::span<const rtm::View> views) {
  for (const rtm::View& view : views) {
    slope_weights_.push_back(std::pow(std::sin(view.incidence * kRadiansPerDegree), 2));
    mean_ += slope_weights_.back() / static_cast<double>(views.size());
  }
  double spread = 0;
  for (const double slant : slope_weights_) spread += (slant - mean_) * (slant - mean_);
  for (double& slant : slope_weights_) slant = (slant - mean_) / spread;
}

SlantLine SlantFit::operator()(std::span<const float> values) const {
  double mean = 0;
  double slope = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    mean += values[i] / static_cast<double>(values.size());
    slope += values[i] * slope_weights_[i];
  }
  return {static_cast<float>(mean - slope * mean_), static_cast<float>(slope)};
}

void fit_daily_cycle(std::span<const SlantLine> lines, double first_hour, std::span<float> terms) {
  constexpr int kWaves = 2 * kHarmonics;
  const int resolved = std::min(kHarmonics, static_cast<int>(lines.size() - 1) / 2);
  const auto count = static_cast<double>(lines.size());
  const std::complex<double> step = std::polar(1.0, 2 * kPi / count);
  std::complex<double> phase = std::polar(1.0, first_hour * kPi / 12);
  std::array<double, kDiurnalTable.terms> sums{};
  for (const SlantLine& line : lines) {
    std::complex<double> wave = 2 / count;
    for (int j = 0; j < 2 * resolved; j += 2) {
      wave *= phase;
      sums[j] += line.at_nadir * wave.real();
      sums[j + 1] += line.at_nadir * wave.imag();
      sums[kWaves + j] += line.slope * wave.real();
      sums[kWaves + j + 1] += line.slope * wave.imag();
    }
    phase *= step;
  }
  std::copy(sums.begin(), sums.end(), terms.begin());
}

}  // namespace mwcdr::tables
