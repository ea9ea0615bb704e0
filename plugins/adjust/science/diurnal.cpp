// The diurnal adjustment, one footprint at a time.
#include "science/diurnal.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>

#include "science/table_terms.hpp"

namespace mwcdr::adjust {

double local_solar_hour(double time, double longitude) {
  const double days = time / kSecondsPerDay + longitude / 360;
  return 24 * (days - std::floor(days));
}

double diurnal_cycle(std::span<const double> terms, double hour, double incidence) {
  const std::span<const double> at_nadir = terms.first(size_t{2} * kHarmonics);
  const std::span<const double> per_slant = terms.subspan(at_nadir.size());
  const double slant = std::pow(std::sin(incidence * kRadiansPerDegree), 2);
  double cycle = 0;
  for (size_t k = 1; k <= kHarmonics; ++k) {
    const double phase = static_cast<double>(k) * 2 * kPi * hour / 24;
    const size_t a = 2 * (k - 1);
    const size_t b = a + 1;
    cycle += (at_nadir[a] + per_slant[a] * slant) * std::cos(phase) +
             (at_nadir[b] + per_slant[b] * slant) * std::sin(phase);
  }
  return cycle;
}

double diurnal_adjustment(std::span<const double> terms, double reference_hour, double local_hour,
                          double incidence) {
  return diurnal_cycle(terms, reference_hour, incidence) -
         diurnal_cycle(terms, local_hour, incidence);
}

void adjust_local_times(const Swath& swath, const DiurnalModel& model, std::span<float> added) {
  for_each_footprint(swath, model.table, model.channels, [&](const Footprint& at) {
    const double hour =
        local_solar_hour(swath.time[at.scan], swath.longitude[at.scan * swath.views + at.view]);
    // The cycle is that of the real view, even after the angle step has referred it to nadir.
    added[at.index] = static_cast<float>(diurnal_adjustment(
        at.terms, model.reference_hour, hour, model.instrument.nominal_incidence[at.view]));
    swath.temperature[at.index] += added[at.index];
  });
}

}  // namespace mwcdr::adjust
