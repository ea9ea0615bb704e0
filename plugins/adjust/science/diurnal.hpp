// The definition of the diurnal adjustment: RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.2,
// equation 6.
//
//   T + Tmod(reference hour, view) - Tmod(local time, view)
//
// Local times are mean solar hours, angles are in degrees and temperatures in K.
// `diurnal:plain` runs these functions; fast/diurnal.hpp gives the same to 0.3 mK.
#pragma once

#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/instrument.hpp>

namespace mwcdr::adjust {

// From 0 to 24. `time` is in seconds since 1970 UTC.
double local_solar_hour(double time, double longitude);

// Tmod less its daily mean: the sum over k = 1 to kHarmonics of
//
//   (a[k] + a'[k] s) cos(k x) + (b[k] + b'[k] s) sin(k x)
//
// with x = 2 pi hour / 24 and s = sin^2(incidence). The terms are a[1], b[1], a[2], ..., and then
// a'[1], b'[1], ...
double diurnal_cycle(std::span<const double> terms, double hour, double incidence);

// Equation 6, less T.
double diurnal_adjustment(std::span<const double> terms, double reference_hour, double local_hour,
                          double incidence);

// All that a swath's adjustment depends on.
struct DiurnalModel {
  const Instrument& instrument;
  const AdjustmentTable& table;
  std::vector<int32_t> channels;  // to adjust
  double reference_hour;
};

// Refers each footprint to the reference hour. `added` is shaped like the temperatures, and comes
// all missing. A footprint with no time or place becomes missing.
void adjust_local_times(const Swath& swath, const DiurnalModel& model, std::span<float> added);

}  // namespace mwcdr::adjust
