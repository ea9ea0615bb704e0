#include <fmt/core.h>

#include <mwcdr/swath_arrays.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"
#include "tables.hpp"

namespace mwcdr::orbit {
namespace {

struct BadPeriod {
  std::string platform;
  std::string instrument;  // "" for all
  double channel;          // NaN for all
  double start;
  double end;  // included if the table gives a time of day

  bool covers(double time) const { return time >= start && time <= end; }
};

std::vector<BadPeriod> read_bad_periods(const Context& context, const std::string& path) {
  const Table table = Table::read(path);
  std::vector<BadPeriod> periods;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Period end = read_moment(table, row, "end");
    BadPeriod period{read_platform(context, table, row),
                     table.find("instrument") ? table.text(row, "instrument") : "",
                     table.find("channel") ? table.number(row, "channel") : kMissing,
                     read_moment(table, row, "start").start,
                     end.end > end.start ? std::nextafter(end.end, end.start) : end.end};
    if (period.end < period.start) throw BadInput(table.where(row) + ": it ends before it starts");
    if (!period.instrument.empty()) {
      period.instrument = find_instrument(context, period.instrument).name;
    } else if (!std::isnan(period.channel)) {
      throw BadInput(table.where(row) + ": a channel needs its instrument");
    }
    periods.push_back(period);
  }
  return periods;
}

void blank_period(const Dataset& data, const BadPeriod& period, std::vector<bool>& touched) {
  const Swath swath(data);
  const auto flags = data.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
  const bool whole_scans = std::isnan(period.channel);
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    if (!whole_scans && period.channel != swath.channel[index]) continue;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (!period.covers(swath.time[scan])) continue;
      std::fill_n(&swath.plane(index)[scan * swath.views], swath.views, kMissing);
      if (!flags.empty())
        flags[index * swath.scans + scan] |= whole_scans ? kUnusableScan : kCalibrationError;
      touched[scan] = true;
    }
  }
}

class Exclude : public Step {
 public:
  explicit Exclude(Context context) : Step(context), path_(context.text("periods")) {
    if (path_.empty()) throw UsageError("needs the option periods");
  }

  static StepInfo info() {
    return {.name = "exclude",
            .summary = "Makes the temperatures of listed bad periods missing",
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .options = {{"periods", MWCDR_OPTION_PATH, "",
                         "table of periods to leave out: platform, start, end, and perhaps "
                         "instrument, channel"}}};
  }

  void push(Dataset data) override {
    const std::string platform = data.text("platform");
    const std::string instrument = data.text("instrument");
    std::vector<bool> touched(data.dimension("scan"));
    for (const BadPeriod& period : context().table(path_, [this](const std::string& path) {
           return read_bad_periods(context(), path);
         })) {
      if (period.platform == platform &&
          (period.instrument.empty() || period.instrument == instrument)) {
        blank_period(data, period, touched);
      }
    }
    const auto scans = static_cast<int32_t>(std::count(touched.begin(), touched.end(), true));
    data.set_number("scans_excluded", scans);
    if (scans > 0)
      context().note(fmt::format("{} {}: listed bad periods are left out", platform, instrument));
    context().emit(std::move(data));
  }

 private:
  std::string path_;
};

}  // namespace

const mwcdr_step* exclude_step() { return describe<Exclude>(); }

}  // namespace mwcdr::orbit
