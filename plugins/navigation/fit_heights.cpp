// The step that fits a table of heights to those that swaths report, and ties it to elements.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/sgp4.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>

#include "element_sets.hpp"
#include "height_fit.hpp"
#include "steps.hpp"
#include "track.hpp"

namespace mwcdr::navigation {
namespace {

// The km to add so that the mean heights agree with the elements'; NaN if no set is near any day.
double offset_to_elements(const DailyHeights& days, std::span<const orbit::Elements> sets) {
  std::vector<double> offsets;
  for (const auto& [day, curve] : days) {
    if (sets.empty()) break;
    const double noon = (day + 0.5) * kSecondsPerDay;
    const orbit::Elements& nearest = orbit::nearest_elements(sets, noon);
    if (std::abs(nearest.epoch - noon) > kElementDays * kSecondsPerDay) continue;
    const double offset = orbit::Sgp4(nearest).mean_height(noon) - curve[0];
    if (!std::isnan(offset)) offsets.push_back(offset);
  }
  return upper_median_or(offsets, kMissing);
}

class FitHeights : public TrackSink {
 public:
  using TrackSink::TrackSink;

  static StepInfo info() {
    return {
        .name = "fit-heights",
        .summary =
            "Writes a table of height by day and orbit position, fitted to the reported heights",
        .citation = "RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.2.2.1",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .flags = MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .options = {{"elements", MWCDR_OPTION_PATH, "",
                     "two-line element sets, to tie the mean height to"}}};
  }

  void push(Dataset data) override {
    const Swath swath(data);
    std::map<int, HeightSums>& days = platforms_[data.text("platform")];
    for (size_t scan = 0; scan < swath.scans && swath.views > 0; ++scan) {
      const double position = orbit_position(swath, scan);
      if (!is_valid_time(swath.time[scan]) || !std::isfinite(position + swath.height[scan]))
        continue;
      add_height(days[day_number(swath.time[scan])], position, swath.height[scan]);
    }
  }

  void finish() override {
    std::string comments;
    std::string rows;
    for (const auto& [platform, fits] : platforms_) {
      DailyHeights days;
      for (const auto& [day, fit] : fits) {
        if (const std::optional<HeightCurve> curve = fit.solve(kLeastShare)) days[day] = *curve;
      }
      const std::string inclination = platform_fact(context(), platform, "inclination_deg");
      days = smooth_heights(days, parse_number(inclination).value_or(kTypicalInclination));
      if (days.empty()) {
        context().warn(platform + " has no day with heights round most of an orbit");
        continue;
      }
      // A separator in a comment would start a cell of its own.
      comments += "# " + join(split(printable(platform), ",;|\t\n\""), " ") + ": " +
                  tie(platform, days) + "\n";
      for (const auto& [day, c] : days) {
        rows += fmt::format("{},{},{:.3f},{:.3f},{:.3f},{:.3f},{:.3f}\n", csv_text(platform),
                            format_time(day * kSecondsPerDay).substr(0, 10), c[0], c[1], c[2], c[3],
                            c[4]);
      }
    }
    if (rows.empty()) throw Error("the inputs have too few heights to fit");
    deliver(comments + "platform,date," +
            join(Names(kHeightTerms.begin(), kHeightTerms.end()), ",") + "\n" + rows);
  }

 private:
  static constexpr double kTypicalInclination = 98.8;
  static constexpr double kLeastShare = 0.2;  // A day needs heights round most of an orbit.

  // Returns what was done.
  std::string tie(const std::string& platform, DailyHeights& days) const {
    const std::string path = context().text("elements");
    const double offset =
        path.empty() ? kMissing : offset_to_elements(days, elements_of(context(), path, platform));
    if (std::isnan(offset)) {
      context().warn(platform +
                     " has no elements near its data, so a constant error in its heights stays");
      return "not tied to elements";
    }
    for (auto& [day, curve] : days) curve[0] += offset;
    return fmt::format("{:.3f} km added to agree with the elements", offset);
  }

  std::map<std::string, std::map<int, HeightSums>> platforms_;
};

}  // namespace

const mwcdr_step* fit_heights_step() { return describe_sink<FitHeights>(); }

}  // namespace mwcdr::navigation
