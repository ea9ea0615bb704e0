// What the diurnal terms share: a wave in the crossing time t, with an annual cycle in the month m.
//
//   error = a(m) sin(2 pi t / period) + b(m) cos(2 pi t / period)
//   a(m)  = a0 + a1 sin(2 pi m / 12) + a2 cos(2 pi m / 12), and likewise b(m)
//
// Each family has its own coefficients, by latitude and surface.
#pragma once

#include "terms.hpp"

namespace mwcdr::merge {

class DailyWave : public Term {
 public:
  bool basis(const TermSample& sample, std::span<double> values) const override;
  // The wave keeps its fitted amplitude, and gets a random phase.
  static void plant(const TermDraw& draw, std::span<Zonal> planted);

 protected:
  static constexpr size_t kSeasonalTerms = 3;
  static constexpr size_t kA0 = 0;
  static constexpr size_t kB0 = kSeasonalTerms;
  static constexpr size_t kColumnCount = 2 * kSeasonalTerms;

  DailyWave(const mwcdr_merge& merge, double period_hours) : Term(merge), period_(period_hours) {}

  static std::vector<Option> options_with(const Option& own);
  // With this share of diurnal_prior.
  TermDesign wave_design(double share) const;
  std::array<double, 2> wave(const TermSample& sample) const;
  // Why the family's months cannot give such a wave at all; "" if they can.
  std::string what_is_lacking(int family) const;
  std::string too_short(int family) const;

 private:
  double period_;
};

}  // namespace mwcdr::merge
