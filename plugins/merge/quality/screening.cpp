// Decides what becomes of each fault that the differences show, and tells of it.
#include "quality/screening.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/noise.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "input/nodes.hpp"
#include "input/selection.hpp"
#include "quality/own_series.hpp"
#include "quality/part_months.hpp"

namespace mwcdr::merge {
namespace {

// In variances of a step, by which a satellite's own series must single out one suspect. Both sides
// see the same weather, so this is odds of about 5 to 1.
constexpr double kDecisiveGain = 6;

int sample_of(const Suspect& month) { return month.shape.front().first; }

// Those that the satellites' own series do not clear.
Fault likeliest(Fault suspects, const OwnSeries& series) {
  const auto gain = [&](const Suspect& month) { return series.gain(sample_of(month), month.size); };
  const double most = gain(std::ranges::max(suspects, {}, gain));
  std::erase_if(suspects, [&](const Suspect& month) { return most - gain(month) > kDecisiveGain; });
  return suspects;
}

// Returns the sample to leave out, if it can be told.
std::optional<int> judge_bad_month(const Fault& fault, const OwnSeries& series,
                                   Constellation& constellation, MergeLog& log) {
  const Fault suspects = likeliest(fault, series);
  const Suspect& first = suspects.front();
  const auto finding = [&](Action action, const Suspect& month, const std::string& more) {
    return MonthsFinding{action,
                         "outlier",
                         constellation.satellites[month.satellite].name,
                         {month.months.first},
                         fmt::format("an outlier, {:+.2f} +/- {:.2f} K from the other satellites{}",
                                     month.size, month.error, more)};
  };
  if (suspects.size() == 1) {
    log.tell(finding(Action::kDrop, first, fault.size() > 1 ? ", and its own series shows it" : ""),
             "left out", true);
    return sample_of(first);
  }
  const bool is_one_month = std::ranges::all_of(
      suspects, [&](const Suspect& month) { return month.months.first == first.months.first; });
  for (const Suspect& month : suspects) {
    constellation.samples[sample_of(month)].compared = !is_one_month;
    log.tell(finding(Action::kDoubt, month, "; the data cannot tell which side is wrong"),
             is_one_month ? "left out of the fits" : "kept, though the record may jump here", true);
  }
  return std::nullopt;
}

void doubt_lone_spikes(const Constellation& constellation, const OwnSeries& series, MergeLog& log) {
  std::set<int> paired;
  for (const Pair& pair : constellation.pairs) {
    if (!constellation.fills_gap(pair)) paired.insert({pair.first, pair.second});
  }
  for (int i = 0; i < std::ssize(constellation.samples); ++i) {
    const Sample& sample = constellation.samples[i];
    if (paired.contains(i) || !sample.averaged || series.spike(i) == 0) continue;
    log.tell({Action::kDoubt,
              "outlier",
              constellation.satellites[sample.satellite].name,
              {sample.month},
              fmt::format("it lies {:+.2f} K from the months beside it", series.spike(i))},
             "kept, as no other satellite can check it", true);
  }
}

void doubt_noise_jumps(const SatelliteSeries& series, MergeLog& log) {
  std::vector<int> months;
  std::vector<float> noise;
  for (const auto& [month, sample] : series.months) {
    months.push_back(month);
    noise.push_back(static_cast<float>(sample.noise));
  }
  const std::vector<float> before = noise_before_jumps(noise, kMissing);
  for (int first = 0, end = 1; first < std::ssize(before); first = end++) {
    if (std::isnan(before[first])) continue;
    while (end < std::ssize(before) && !std::isnan(before[end])) ++end;
    log.tell({Action::kDoubt,
              "noise",
              series.platform,
              {months.begin() + first, months.begin() + end},
              fmt::format("its noise jumps from {:.2f} to {:.2f} K", before[first], noise[first])},
             "kept", true);
  }
}

// The likeliest span of each satellite.
Fault one_for_each_satellite(Fault suspects) {
  std::set<int> met;
  std::erase_if(suspects,
                [&](const Suspect& drift) { return !met.insert(drift.satellite).second; });
  return suspects;
}

// Suspects that cannot be told apart share the removal, and each may be wrong by what the others
// get.
void judge_drift(const Fault& fault, bool removes, Screened& screened, MergeLog& log) {
  Constellation& constellation = screened.constellation;
  const Fault suspects = one_for_each_satellite(fault);
  const double share = 1 / static_cast<double>(suspects.size());
  Names texts;
  for (const Suspect& drift : suspects) {
    const Satellite& satellite = constellation.satellites[drift.satellite];
    std::vector<int> months = satellite.months;
    std::erase_if(months, [&](int month) { return !drift.months.holds(month); });
    const std::string rate = fmt::format("{:+.3f} +/- {:.3f} K/decade", drift.size, drift.error);
    texts.push_back(fmt::format("{} ({}) {} by {}", satellite.name, format_months(months),
                                texts.empty() ? "drifts against the other satellites" : "does,",
                                rate));
    log.keep({removes ? Action::kRepair : Action::kDoubt, "drift", satellite.name, months,
              fmt::format("{} by {}", share < 1 ? "it may be this one that drifts" : "it drifts",
                          rate)});
    const double left = drift.size * std::sqrt(removes ? share * (1 - share) : share);
    screened.doubts.push_back({drift.satellite, drift.months, std::hypot(left, drift.error)});
    for (const auto& [sample, decades] : removes ? drift.shape : ErrorShape()) {
      const auto kelvin = static_cast<float>(share * drift.size * decades);
      for (float& value : constellation.samples[sample].temperature) value -= kelvin;
    }
  }
  const char* removal = share < 1 ? "Each has its share of this removed" : "This is removed";
  log.warn("drift", fmt::format("{}. {}; --months can leave it out", join(texts, ", or else "),
                                removes ? removal : "The merge does not remove this"));
}

Faults faults_of(const Constellation& constellation, const Rules& rules, int workers) {
  MergeLog unheard([](const std::string&, bool) {}, true);
  for (const auto& term : rules.screening_terms) term->prepare(constellation, unheard);
  return find_faults(Model(constellation, rules.screening_terms, workers), rules.checks.outliers,
                     rules.checks.drifts);
}

}  // namespace

double DriftDoubt::at(const Sample& sample) const {
  if (sample.satellite != satellite) return 0;
  return rate * (std::clamp(sample.month, months.first, months.last) - months.first) /
         kMonthsPerDecade;
}

Screened screen_months(std::vector<SatelliteSeries> satellites, Map land, const Rules& rules,
                       int workers, MergeLog& log) {
  select_months(satellites, rules, log);
  if (rules.checks.noise) {
    for (const SatelliteSeries& series : satellites) doubt_noise_jumps(series, log);
  }
  if (rules.checks.part_months) refer_to_whole_months(satellites, land, log);
  if (rules.uses_nodes) remove_24_hour_wave(satellites, land, log);
  Screened screened{
      assemble(std::move(satellites), std::move(land), rules.one_family, workers, log), {}, {}};
  Constellation& constellation = screened.constellation;
  Faults faults = faults_of(constellation, rules, workers);
  screened.lifelong_drifts = std::move(faults.lifelong_drifts);
  std::set<int> dropped;
  if (rules.checks.outliers) {
    const OwnSeries series(constellation);
    for (const Fault& fault : faults.bad_months) {
      if (const auto sample = judge_bad_month(fault, series, constellation, log))
        dropped.insert(*sample);
    }
    doubt_lone_spikes(constellation, series, log);
  }
  for (const Fault& fault : faults.drifts) judge_drift(fault, rules.removes_drifts, screened, log);
  if (!faults.bad_months.empty() || (rules.removes_drifts && !faults.drifts.empty())) {
    pair_again(constellation, dropped, workers);
  }
  return screened;
}

}  // namespace mwcdr::merge
