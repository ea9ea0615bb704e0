// Finds the part-months, the seasonal slopes of the whole ones, and what each part lacks.
#include "quality/part_months.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

// In a global mean these leave about 0.01 K.
constexpr double kLargestShift = 0.75 * kSecondsPerDay;  // of the mean date
constexpr double kLargestGap = 0.1;                      // of the month

double length_of(int month) { return start_of_month(month + 1) - start_of_month(month); }
double middle_of(int month) { return start_of_month(month) + length_of(month) / 2; }

// NaN if unknown.
double shift_of(const Sample& sample) { return sample.mean_time - middle_of(sample.month); }
bool is_shifted(const Sample& sample) { return std::abs(shift_of(sample)) > kLargestShift; }

// The share of the month that its pentads show to be missing.
double gap_of(const Sample& sample) {
  double gap = 0;
  for (const MonthPart& part : sample.parts) {
    gap +=
        std::max((part.period.end - part.period.start) / length_of(sample.month) - part.share, 0.0);
  }
  return gap;
}

bool is_whole(const Sample& sample) { return !is_shifted(sample) && gap_of(sample) <= kLargestGap; }

// The mean change from each calendar month to the next. It is taken within each satellite's series,
// so that their offsets cancel.
class SeasonalSteps {
 public:
  SeasonalSteps(const std::vector<SatelliteSeries>& satellites) {
    for (const SatelliteSeries& series : satellites) {
      for (const auto& [month, sample] : series.months) {
        const auto next = series.months.find(month + 1);
        if (next != series.months.end() && is_whole(sample) && is_whole(next->second)) {
          steps_[month % 12].emplace_back(&sample, &next->second);
        }
      }
    }
  }

  // In K a month; none if no satellite has this calendar month and a neighbour.
  std::optional<Zonal> slope(int month, const Map& land) {
    const std::optional<Zonal>& before = step((month + 11) % 12, land);
    const std::optional<Zonal>& after = step(month % 12, land);
    if (!before || !after) return before ? before : after;
    Zonal mean;
    for (int slot = 0; slot < kSlots; ++slot) mean[slot] = ((*before)[slot] + (*after)[slot]) / 2;
    return mean;
  }

 private:
  const std::optional<Zonal>& step(int calendar_month, const Map& land) {
    std::optional<Zonal>& mean = means_[calendar_month];
    if (mean || steps_[calendar_month].empty()) return mean;
    Zonal sum{};
    Zonal area{};
    for (const auto& [first, second] : steps_[calendar_month]) {
      const Map change = difference_map(*second, *first);
      const SurfaceSplit split(change, land);
      const Zonal means = split.means(change);
      for (int slot = 0; slot < kSlots; ++slot) {
        sum[slot] += split.area()[slot] * means[slot];
        area[slot] += split.area()[slot];
      }
    }
    for (int slot = 0; slot < kSlots; ++slot) sum[slot] /= area[slot];
    fill_gaps(sum);
    if (!std::isnan(sum[0])) mean = sum;
    return mean;
  }

  std::array<std::vector<std::pair<const Sample*, const Sample*>>, 12> steps_;
  std::array<std::optional<Zonal>, 12> means_;
};

struct Referral {
  Zonal kelvin{};  // to add
  double seconds;  // by which the sample is still short of mid-month
  std::string guide{};
};

// What the guides' months would have lacked, had they seen only the pentads that the sample saw.
Referral by_guides(const Sample& sample, const std::vector<SatelliteSeries>& satellites) {
  Referral referral{.seconds = -shift_of(sample)};
  std::vector<const Sample*> guides;
  for (const SatelliteSeries& series : satellites) {
    const auto other = series.months.find(sample.month);
    if (other == series.months.end() || !other->second.averaged || !is_whole(other->second) ||
        sample.parts.empty() || other->second.parts.size() != sample.parts.size()) {
      continue;
    }
    guides.push_back(&other->second);
    referral.guide += (referral.guide.empty() ? "" : ", ") + series.platform;
  }
  const auto count = static_cast<double>(guides.size());
  for (const Sample* guide : guides) {
    for (size_t i = 0; i < sample.parts.size(); ++i) {
      const MonthPart& part = guide->parts[i];
      const double weight = sample.parts[i].share / count;
      referral.seconds +=
          weight * ((part.period.start + part.period.end) / 2 - middle_of(sample.month));
      for (int slot = 0; slot < kSlots; ++slot) {
        referral.kelvin[slot] -= static_cast<float>(weight * part.departure[slot]);
      }
    }
  }
  return referral;
}

void refer(const std::string& platform, Sample& sample, Referral referral,
           const std::optional<Zonal>& slope, const Map& land, MergeLog& log) {
  const std::string cause =
      fmt::format("a part-month, whose mean date is {:.1f} days from mid-month",
                  std::abs(shift_of(sample)) / kSecondsPerDay);
  if (!slope && referral.guide.empty()) {
    // One that covers under half of the globe has been called thin already.
    log.tell({Action::kDoubt,
              "part-month",
              platform,
              {sample.month},
              cause + "; too few months are at hand to show the seasonal cycle"},
             "used as it is", std::accumulate(sample.area.begin(), sample.area.end(), 0.0) > 0.5);
    return;
  }
  const auto months = static_cast<float>(referral.seconds / length_of(sample.month));
  for (int slot = 0; slot < kSlots && slope; ++slot)
    referral.kelvin[slot] += months * (*slope)[slot];
  add_blended(sample.temperature, referral.kelvin, 1, land);
  log.tell({Action::kRepair,
            "part-month",
            platform,
            {sample.month},
            fmt::format("{}; {} moves its global mean by {:+.3f} K", cause,
                        referral.guide.empty() ? "the seasonal cycle"
                                               : "the weather seen by " + referral.guide,
                        kGlobe.mean(referral.kelvin, sample.area))},
           "referred to the whole month", false);
}

// A gap that leaves the mean date where it was cannot be mended from the seasons.
void doubt_gap(const std::string& platform, const Sample& sample, MergeLog& log) {
  log.tell({Action::kDoubt,
            "part-month",
            platform,
            {sample.month},
            fmt::format("a part-month, which lacks about {:.0f}% of its days, and no other "
                        "satellite has them all",
                        100 * gap_of(sample))},
           "used as it is", false);
}

}  // namespace

void refer_to_whole_months(std::vector<SatelliteSeries>& satellites, const Map& land,
                           MergeLog& log) {
  SeasonalSteps seasons(satellites);
  for (SatelliteSeries& series : satellites) {
    for (auto& [month, sample] : series.months) {
      if (is_whole(sample)) continue;
      Referral referral = by_guides(sample, satellites);
      if (referral.guide.empty() && !is_shifted(sample)) {
        // In a series that is thinned throughout, that is no fault.
        if (sample.count < (1 - kLargestGap) * series.usual_count())
          doubt_gap(series.platform, sample, log);
        continue;
      }
      refer(series.platform, sample, std::move(referral), seasons.slope(month, land), land, log);
    }
  }
}

}  // namespace mwcdr::merge
