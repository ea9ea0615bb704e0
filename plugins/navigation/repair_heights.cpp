// The step that sets early heights against those that the swath's own track implies, and mends
// them.
#include <fmt/core.h>

#include <mwcdr/findings.hpp>
#include <mwcdr/median.hpp>

#include "navigation.hpp"
#include "steps.hpp"
#include "track.hpp"
#include "track_orbit.hpp"

namespace mwcdr::navigation {
namespace {

// A swath is fitted in stretches, over which the perigee and the orbit's plane hardly move.
constexpr double kStretch = 13 * kSecondsPerHour;
constexpr double kStretchMargin = 2 * kSecondsPerHour;

// In km. docs/navigation.md gives the errors of the fit, on which these rest.
constexpr double kLargestSwing = 6;  // of a free orbit's track
constexpr double kLargestRms = 1.5;
constexpr double kLargestInOneScan = 5;
constexpr double kLargestInMean = 12;  // where only the period can be trusted

// What could be checked, from least to most.
enum class Reach { kNothing, kMean, kWholeOrbit };

struct Repair {
  Reach reach = Reach::kNothing;
  size_t scans = 0;  // whose height was changed
  double rms = 0;    // km, of those changes
};

Repair repair_stretch(const Swath& swath, const Instrument& instrument,
                      const std::vector<size_t>& scans, const TrackOrbit& orbit) {
  const bool is_free = orbit.unexplained_swing() <= kLargestSwing;
  std::vector<double> implied;
  double sum = 0;
  double squares = 0;
  double count = 0;
  for (const size_t scan : scans) {
    const double time = swath.time[scan];
    implied.push_back(is_free ? orbit.height_at(time) : orbit.circular_height_at(time));
    const double error = swath.height[scan] - implied.back();
    if (!std::isfinite(error)) continue;
    sum += error;
    squares += error * error;
    count += 1;
  }
  Repair repair{is_free ? Reach::kWholeOrbit : Reach::kMean};
  const bool are_all_wrong =
      is_free ? std::sqrt(squares / count) > kLargestRms : std::abs(sum / count) > kLargestInMean;
  for (size_t i = 0; i < scans.size(); ++i) {
    const double reported = swath.height[scans[i]];
    const double height = is_free ? implied[i] : reported - sum / count;
    if (!are_all_wrong && !(is_free && std::abs(reported - height) > kLargestInOneScan)) continue;
    set_height(swath, instrument, scans[i], height);
    ++repair.scans;
  }
  repair.rms = is_free ? std::sqrt(squares / count) : std::abs(sum / count);
  return repair;
}

const char* in_words(Reach reach) {
  switch (reach) {
    case Reach::kWholeOrbit:
      return "are checked against the orbit of their own track, and repaired where they are wrong; "
             "only element sets can mend wrong times and places";
    case Reach::kMean:
      return "are checked only for gross errors in their mean, since their track is not that of a "
             "free orbit; element sets can mend the rest";
    default:
      return "are as reported where a file is too short or too broken to check, and may be 30 km "
             "wrong; element sets can mend them";
  }
}

class RepairHeights : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "repair-heights",
            .summary = "Mends early heights by the orbit that a swath's own track implies",
            .citation = "Schabel et al. (2002); RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.2.2.1",
            .flags = MWCDR_STEP_EDITS | MWCDR_STEP_AS_MEASURED | MWCDR_STEP_SOME_CHANNELS |
                     MWCDR_STEP_CHECKS,
            .accepts = "swath",
            .options = {{"no-height-repair", MWCDR_OPTION_FLAG, "false",
                         "keep the heights that files report before September 1994"},
                        {"any-date", MWCDR_OPTION_FLAG, "false", "check later heights too"}}};
  }

  void push(Dataset data) override {
    const Swath swath(data);
    const double middle = median_time(swath);
    if (has_doubtful_height(middle) || (context().flag("any-date") && !std::isnan(middle))) {
      const char* state = context().flag("no-height-repair")
                              ? "are as reported, and may be 30 km wrong: the repair was turned off"
                              : in_words(repair(data, swath, middle));
      data.set_text(kHeightNote,
                    fmt::format("early heights of {} {}", data.text("platform"), state));
    }
    context().emit(std::move(data));
  }

 private:
  // Returns the least reach of any stretch that has over a tenth as many scans as the largest.
  Reach repair(Dataset& data, const Swath& swath, double middle) const {
    const Instrument& instrument = find_instrument(context(), data.text("instrument"));
    if (swath.views != static_cast<size_t>(instrument.views)) return Reach::kNothing;
    std::map<double, std::vector<size_t>> stretches;  // by their middles
    size_t largest = 0;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (!is_valid_time(swath.time[scan])) continue;
      auto& scans =
          stretches[middle + kStretch * std::round((swath.time[scan] - middle) / kStretch)];
      scans.push_back(scan);
      largest = std::max(largest, scans.size());
    }
    Reach least = Reach::kWholeOrbit;
    size_t replaced = 0;
    for (const auto& [centre, scans] : stretches) {
      const double reach = kStretch / 2 + kStretchMargin;
      const auto orbit = fit_track_orbit(swath, {centre - reach, centre + reach});
      const Repair done = orbit ? repair_stretch(swath, instrument, scans, *orbit) : Repair();
      if (10 * scans.size() > largest) least = std::min(least, done.reach);
      if (done.scans > 0) report(data, month_of(swath.time[scans[scans.size() / 2]]), done);
      replaced += done.scans;
    }
    data.set_number("heights_replaced", static_cast<int32_t>(replaced));
    return least;
  }

  // The host keeps like findings once, so a month has one row for each size of error.
  void report(const Dataset& data, int month, const Repair& done) const {
    const char* size = done.rms > 15 ? "over 15" : done.rms > 5 ? "5 to 15" : "up to 5";
    context().note(data.text("platform") +
                   ": wrong heights are repaired from the files' own tracks");
    record_finding(
        context(),
        {.action = Action::kRepair,
         .check = "height",
         .platform = data.text("platform"),
         .instrument = data.text("instrument"),
         .period = {start_of_month(month), start_of_month(month + 1)},
         .note = fmt::format("in one file or more, heights were {} km (rms) from the orbit of the "
                             "file's own track, and are replaced",
                             size)});
  }
};

}  // namespace

const mwcdr_step* repair_heights_step() { return describe<RepairHeights>(); }

}  // namespace mwcdr::navigation
