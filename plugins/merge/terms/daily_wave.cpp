// The basis, prior and planted errors of a wave in the crossing time.
#include "daily_wave.hpp"

#include <cmath>
#include <mwcdr/constants.hpp>

namespace mwcdr::merge {

std::vector<Option> DailyWave::options_with(const Option& own) {
  return {{"diurnal_bands", MWCDR_OPTION_INTEGER, "1", "rows from which each row is fitted"},
          {"diurnal_prior", MWCDR_OPTION_NUMBER, "",
           "two standard deviations of the coefficients: over ocean and over land", "K"},
          {"seasonal_share", MWCDR_OPTION_NUMBER, "1", "that prior's share for a1, a2, b1, b2"},
          own};
}

TermDesign DailyWave::wave_design(double share) const {
  const TermKey by_surface = key("diurnal_prior");
  if (by_surface.numbers.size() != 2 || by_surface.numbers[0] <= 0 || by_surface.numbers[1] <= 0) {
    by_surface.refuse("two positive numbers");
  }
  const double seasonal_share = key("seasonal_share").number(1e-6, 1);
  std::vector<double> prior;
  for (size_t column = 0; column < kColumnCount; ++column) {
    for (const double kelvin : by_surface.numbers) {
      prior.push_back(share * kelvin * (column % kSeasonalTerms == 0 ? 1 : seasonal_share));
    }
  }
  return {.units = "K",
          .columns = "a0 a1 a2 b0 b1 b2",
          .amplitude = "a0 b0",
          .group = MWCDR_GROUP_FAMILY,
          .fit = MWCDR_FIT_BANDS,
          .surfaces = MWCDR_SURFACES_APART,
          .band_rows = key("diurnal_bands").odd_rows(),
          .prior = prior};
}

std::array<double, 2> DailyWave::wave(const TermSample& sample) const {
  const double angle = sample.crossing_time * kPi / (period_ / 2);
  return {std::sin(angle), std::cos(angle)};
}

bool DailyWave::basis(const TermSample& sample, std::span<double> values) const {
  if (std::isnan(sample.crossing_time)) return false;
  const auto [sine, cosine] = wave(sample);
  for (size_t k = 0; k < kSeasonalTerms; ++k) {
    values[kA0 + k] = sine * annual_harmonics(sample.month)[k];
    values[kB0 + k] = cosine * annual_harmonics(sample.month)[k];
  }
  return true;
}

void DailyWave::plant(const TermDraw& draw, std::span<Zonal> planted) {
  const double sine = std::sin(draw.phase);
  const double cosine = std::cos(draw.phase);
  for (size_t family = 0; family < planted.size(); family += kColumnCount) {
    for (size_t a = family + kA0; a < family + kB0; ++a) {
      const size_t b = a + kSeasonalTerms;
      for (int slot = 0; slot < kSlots; ++slot) {
        planted[a][slot] = draw.best[a][slot] * cosine - draw.best[b][slot] * sine;
        planted[b][slot] = draw.best[a][slot] * sine + draw.best[b][slot] * cosine;
      }
    }
  }
}

std::string DailyWave::too_short(int family) const {
  return "the overlaps are too short or too alike to fit the diurnal term of " +
         list_overlaps(satellites_of(family));
}

std::string DailyWave::what_is_lacking(int family) const {
  constexpr size_t kFewestCalendarMonths = 10;  // to fit an annual cycle
  for (const TermSample* sample : samples()) {
    if (sample->family == family && std::isnan(sample->crossing_time)) {
      return satellites()[sample->satellite].with_months() + " has no equator crossing time";
    }
  }
  const size_t months = count_calendar_months(overlap_months(satellites_of(family)));
  return months < kFewestCalendarMonths ? too_short(family) : "";
}

}  // namespace mwcdr::merge
