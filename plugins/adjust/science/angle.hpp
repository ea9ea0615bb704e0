// The definition of the angle adjustment: RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1, equation 5.
//
//   T + Tmod(nominal angle) - Tmod(actual angle) + T0(view)
//
// Angles are in degrees, heights in km and temperatures in K.
// `angle:plain` runs these functions; fast/angle.hpp gives the same to 0.1 mK.
#pragma once

#include <functional>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/instrument.hpp>

namespace mwcdr::adjust {

inline constexpr double kEccentricitySquared = 0.00669438;  // WGS-84

// A height outside these limits is a fault of the file, and the scan's zenith angles serve instead.
constexpr bool is_orbit_height(double height) { return height > 300 && height < 2000; }

// That of a scan's middle view, or of any other if it has no place: the radius changes slowly.
float latitude_below_satellite(std::span<const float> scan_latitudes);

// sin(incidence) = (1 + height / R) sin(scan angle + roll), where R is the ellipsoid's east-west
// radius of curvature, which lies along the scan of a polar orbiter.
double incidence_from_height(double scan_angle, double roll, double height, double latitude);
// The same, with 1 + height / R taken from a zenith angle that was worked out for no roll.
double incidence_from_zenith(double scan_angle, double roll, double zenith_angle);

// Tmod(incidence) - Tmod(nadir) = c0 v + c1 v^2 + ..., with v = 1 - cos(incidence).
double limb_effect(std::span<const double> terms, double incidence);

struct AngleAdjustment {
  double to_nominal;  // equation 5, less T
  double to_nadir;    // still to be added after that
};

// `offset` is T0. `spillover` is what the view lacks because its antenna sees more of cold space.
AngleAdjustment angle_adjustment(std::span<const double> terms, double nominal_incidence,
                                 double actual_incidence, double offset, double spillover);

struct ChannelViews {
  std::vector<double> offset;  // by view
  std::vector<double> spillover;
};

// All that a swath's adjustment depends on.
struct AngleModel {
  const Instrument& instrument;
  const AdjustmentTable& table;
  std::vector<int32_t> channels;          // to adjust
  std::vector<ChannelViews> views;        // for each of those
  std::function<double(int month)> roll;  // to the right
};

// Refers each footprint to its view's nominal angle. `to_nadir` is shaped like the temperatures,
// and comes all missing. A footprint with no time or place becomes missing.
void adjust_angles(const Swath& swath, const AngleModel& model, std::span<float> to_nadir);

}  // namespace mwcdr::adjust
