// A satellite's height by day and by position in its orbit (CDRP-ATBD-0201 Rev. 2, 3.2.2.1).
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <span>

namespace mwcdr::navigation {

// In km: the mean, then the terms of the orbit's eccentricity and of the Earth's flattening.
inline constexpr std::array<const char*, 5> kHeightTerms = {"mean", "cos1", "sin1", "cos2", "sin2"};
using HeightCurve = std::array<double, kHeightTerms.size()>;
using DailyHeights = std::map<int, HeightCurve>;  // by day_number

inline int day_number(double time) { return static_cast<int>(std::floor(time / 86400)); }
// `position` is in radians from the northbound equator crossing.
double height_at(const HeightCurve& curve, double position);

// Linear least squares with up to five unknowns.
class SmallFit {
 public:
  void add(std::span<const double> basis, double value);
  // None unless each function has this share of its square that those before it cannot mimic.
  std::optional<HeightCurve> solve(double least_share) const;

 private:
  std::array<std::array<double, 6>, 5> rows_{};  // the normal equations with their right side
  size_t unknowns_ = 0;
};
void add_height(SmallFit& day, double position, double height);

// Fits each term over the surrounding four months with a trend and a harmonic of the perigee's
// turning, leaving out the days that are not physically possible. Also fills gaps of up to 30 days.
DailyHeights smooth_heights(const DailyHeights& reported, double inclination_degrees);

}  // namespace mwcdr::navigation
