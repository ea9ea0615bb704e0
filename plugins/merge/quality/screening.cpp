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

std::vector<int> months_of(const Suspect& suspect, const Constellation& constellation) {
  std::vector<int> months = constellation.satellites[suspect.satellite].months;
  std::erase_if(months, [&](int month) { return !suspect.months.holds(month); });
  return months;
}

// Those that the satellites' own series do not clear. If none is borne out, none is cleared.
Fault likeliest(Fault suspects, const OwnSeries& series) {
  const auto gain = [&](const Suspect& suspect) {
    return series.gain(suspect.shape.front().first, suspect.shape.back().first, suspect.size);
  };
  const double most = gain(std::ranges::max(suspects, {}, gain));
  std::erase_if(suspects, [&](const Suspect& suspect) {
    return most > -kDecisiveGain && most - gain(suspect) > kDecisiveGain;
  });
  return suspects;
}

// One bad month is likelier than that all the others of its overlap are bad.
Fault shortest(Fault suspects) {
  const auto length = [](const Suspect& suspect) { return suspect.shape.size(); };
  const size_t least = length(std::ranges::min(suspects, {}, length));
  std::erase_if(suspects, [&](const Suspect& suspect) { return length(suspect) > least; });
  return suspects;
}

// Adds to `dropped` the samples to leave out, if they can be told. The own series are global means,
// and so say nothing of a polar fault.
void judge_bad_months(const Fault& fault, const OwnSeries* series, Constellation& constellation,
                      std::set<int>& dropped, MergeLog& log) {
  const Fault possible = series != nullptr ? likeliest(fault, *series) : fault;
  const Fault suspects = shortest(possible);
  const Suspect& first = suspects.front();
  const auto finding = [&](Action action, const Suspect& months, const std::string& more) {
    return MonthsFinding{
        action, "outlier", constellation.satellites[months.satellite].name,
        months_of(months, constellation),
        fmt::format("an outlier{}, {:+.2f} +/- {:.2f} K from the other satellites{}",
                    series != nullptr ? "" : " poleward of 50 degrees", months.size, months.error,
                    more)};
  };
  if (suspects.size() == 1) {
    const bool is_shown = possible.size() < fault.size();
    log.tell(finding(Action::kDrop, first, is_shown ? ", and its own series shows it" : ""),
             "left out", true);
    for (const auto& [sample, share] : first.shape) dropped.insert(sample);
    return;
  }
  const bool is_one_time = std::ranges::all_of(
      suspects, [&](const Suspect& other) { return other.months.first == first.months.first; });
  for (const Suspect& months : suspects) {
    for (const auto& [sample, share] : is_one_time ? months.shape : ErrorShape())
      constellation.samples[sample].compared = false;
    log.tell(finding(Action::kDoubt, months, "; the data cannot tell which side is wrong"),
             is_one_time ? "left out of the fits" : "kept, though the record may jump here", true);
  }
}

void doubt_lone_spikes(const Constellation& constellation, const OwnSeries& series, MergeLog& log) {
  const std::set<int> paired = paired_samples(constellation);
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
void judge_lasting_fault(const Fault& fault, bool is_step, bool removes, Screened& screened,
                         MergeLog& log) {
  Constellation& constellation = screened.constellation;
  const Fault suspects = one_for_each_satellite(fault);
  const double share = 1 / static_cast<double>(suspects.size());
  const std::string verb = is_step ? "steps" : "drifts";
  Names texts;
  for (const Suspect& suspect : suspects) {
    const std::string& name = constellation.satellites[suspect.satellite].name;
    const std::vector<int> months = months_of(suspect, constellation);
    const std::string size = fmt::format("{:+.3f} +/- {:.3f} {}", suspect.size, suspect.error,
                                         is_step ? "K" : "K/decade");
    texts.push_back(fmt::format("{} ({}) {} by {}", name, format_months(months),
                                texts.empty() ? verb + " against the other satellites" : "does,",
                                size));
    log.keep(
        {removes ? Action::kRepair : Action::kDoubt, is_step ? "shift" : "drift", name, months,
         fmt::format("{} {} by {}", share < 1 ? "it may be this one that" : "it", verb, size)});
    const double left = suspect.size * std::sqrt(removes ? share * (1 - share) : share);
    screened.doubts.push_back(
        {suspect.satellite, suspect.months, std::hypot(left, suspect.error), is_step});
    for (const auto& [sample, extent] : removes ? suspect.shape : ErrorShape()) {
      const auto kelvin = static_cast<float>(share * suspect.size * extent);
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
  if (is_step) return sample.month >= months.first ? size : 0;
  return size * (std::clamp(sample.month, months.first, months.last) - months.first) /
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
  const OwnSeries series(constellation);
  for (const Fault& fault : faults.bad_months)
    judge_bad_months(fault, &series, constellation, dropped, log);
  for (const Fault& fault : faults.polar_bad_months)
    judge_bad_months(fault, nullptr, constellation, dropped, log);
  if (rules.checks.outliers) doubt_lone_spikes(constellation, series, log);
  for (const Fault& fault : faults.steps)
    judge_lasting_fault(likeliest(fault, series), true, rules.removes_drifts, screened, log);
  for (const Fault& fault : faults.drifts)
    judge_lasting_fault(fault, false, rules.removes_drifts, screened, log);
  if (faults.bad_months.size() + faults.polar_bad_months.size() > 0 ||
      (rules.removes_drifts && faults.steps.size() + faults.drifts.size() > 0)) {
    pair_again(constellation, dropped, workers);
  }
  return screened;
}

}  // namespace mwcdr::merge
