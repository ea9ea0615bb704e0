// The angle adjustment, one footprint at a time.
#include "science/angle.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>

#include "science/table_terms.hpp"

namespace mwcdr::adjust {
namespace {

double sine_of(double degrees) { return std::sin(degrees * kRadiansPerDegree); }

double actual_incidence(const Swath& swath, const AngleModel& model, size_t scan, size_t view) {
  const double scan_angle = model.instrument.scan_angle(static_cast<int>(view));
  const double roll = model.roll(month_of(swath.time[scan]));
  const size_t row = scan * swath.views;
  if (!is_orbit_height(swath.height[scan]))
    return incidence_from_zenith(scan_angle, roll, swath.zenith_angle[row + view]);
  return incidence_from_height(scan_angle, roll, swath.height[scan],
                               latitude_below_satellite(swath.latitude.subspan(row, swath.views)));
}

}  // namespace

float latitude_below_satellite(std::span<const float> scan_latitudes) {
  const float middle = scan_latitudes[scan_latitudes.size() / 2];
  if (!std::isnan(middle)) return middle;
  const auto known = std::ranges::find_if(scan_latitudes, [](float x) { return !std::isnan(x); });
  return known == scan_latitudes.end() ? kMissing : *known;
}

double incidence_from_height(double scan_angle, double roll, double height, double latitude) {
  const double radius =
      kEarthEquatorialRadius / std::sqrt(1 - kEccentricitySquared * std::pow(sine_of(latitude), 2));
  return std::asin((1 + height / radius) * sine_of(scan_angle + roll)) / kRadiansPerDegree;
}

double incidence_from_zenith(double scan_angle, double roll, double zenith_angle) {
  const double rolled = scan_angle == 0 ? 1 : sine_of(scan_angle + roll) / sine_of(scan_angle);
  return std::asin(rolled * sine_of(zenith_angle)) / kRadiansPerDegree;
}

double limb_effect(std::span<const double> terms, double incidence) {
  const double v = 1 - std::cos(incidence * kRadiansPerDegree);
  double effect = 0;
  for (size_t k = 0; k < terms.size(); ++k) effect += terms[k] * std::pow(v, k + 1);
  return effect;
}

AngleAdjustment angle_adjustment(std::span<const double> terms, double nominal_incidence,
                                 double actual_incidence, double offset, double spillover) {
  const double at_nominal = limb_effect(terms, nominal_incidence);
  return {.to_nominal = at_nominal - limb_effect(terms, actual_incidence) + offset,
          .to_nadir = spillover - at_nominal};
}

void adjust_angles(const Swath& swath, const AngleModel& model, std::span<float> to_nadir) {
  for_each_footprint(swath, model.table, model.channels, [&](const Footprint& at) {
    const ChannelViews& views = model.views[at.channel];
    const AngleAdjustment adjustment =
        angle_adjustment(at.terms, model.instrument.nominal_incidence[at.view],
                         actual_incidence(swath, model, at.scan, at.view), views.offset[at.view],
                         views.spillover[at.view]);
    swath.temperature[at.index] += static_cast<float>(adjustment.to_nominal);
    to_nadir[at.index] = static_cast<float>(adjustment.to_nadir);
  });
}

}  // namespace mwcdr::adjust
