// The step that blanks the scans, channels or layers in the user's table of bad periods.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/excluded_layers.hpp>
#include <mwcdr/quality_flags.hpp>
#include <mwcdr/swath.hpp>

#include "bad_periods.hpp"
#include "steps.hpp"

namespace mwcdr::screen {
namespace {

void blank_period(const Dataset& data, const BadPeriod& period, std::vector<bool>& touched) {
  const Swath swath(data);
  const auto flags = data.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
  const bool whole_scans = period.finding.channel == 0;
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    if (!whole_scans && period.finding.channel != swath.channel[index]) continue;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (!period.covers(swath.time[scan])) continue;
      std::fill_n(&swath.plane(index)[scan * swath.views], swath.views, kMissing);
      if (!flags.empty())
        flags[index * swath.scans + scan] |= whole_scans ? kUnusableScan : kCalibrationError;
      touched[scan] = true;
    }
  }
}

// Those that cover a scan of the swath.
std::vector<const BadPeriod*> periods_within(const Dataset& data, const BadPeriods& table) {
  const std::string platform = data.text("platform");
  const std::string instrument = data.text("instrument");
  const Swath swath(data);
  Period span{HUGE_VAL, -HUGE_VAL};
  for (const double time : swath.time)
    span = {std::fmin(span.start, time), std::fmax(span.end, time)};
  std::vector<const BadPeriod*> periods;
  for (const BadPeriod& period : table.periods) {
    const Finding& whose = period.finding;
    if (period.last >= span.start && whose.period.start <= span.end && whose.platform == platform &&
        (whose.instrument.empty() || whose.instrument == instrument) &&
        (whose.channel == 0 || swath.index_of(whose.channel) >= 0) &&
        std::ranges::any_of(swath.time, [&](double time) { return period.covers(time); })) {
      periods.push_back(&period);
    }
  }
  return periods;
}

class Exclude : public Step {
 public:
  explicit Exclude(Context context) : Step(context), path_(context.text("periods")) {
    if (path_.empty()) throw UsageError("needs the option periods");
  }

  static StepInfo info() {
    return {.name = "exclude",
            .summary = "Makes the temperatures of listed bad periods missing",
            .flags = MWCDR_STEP_EDITS | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {{"periods", MWCDR_OPTION_PATH, "",
                         "table of periods to leave out: platform, start, end, and perhaps "
                         "instrument, channel, layers; or a quality.csv"}}};
  }

  void push(Dataset data) override {
    const BadPeriods& table = context().table(
        path_, [this](const std::string& path) { return read_bad_periods(context(), path); });
    table.platforms.check(context(), data.text("platform"));
    const std::vector<const BadPeriod*> periods = periods_within(data, table);
    std::vector<bool> touched(data.dimension("scan"));
    for (const BadPeriod* period : periods) {
      const Finding& finding = period->finding;
      if (finding.layers.empty()) blank_period(data, *period, touched);
      for (const std::string& layer : finding.layers)
        exclude_layer(data, {layer, finding.period.start, period->last});
      record_finding(context(), finding);
    }
    data.set_number("scans_excluded",
                    static_cast<int32_t>(std::count(touched.begin(), touched.end(), true)));
    if (!periods.empty()) {
      context().note(fmt::format("{} {}: listed bad periods are left out", data.text("platform"),
                                 data.text("instrument")));
    }
    context().emit(std::move(data));
  }

 private:
  std::string path_;
};

}  // namespace

const mwcdr_step* exclude_step() { return describe<Exclude>(); }

}  // namespace mwcdr::screen
