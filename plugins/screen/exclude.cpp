// The step that blanks the scans or channels in the user's table of bad periods.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/quality_flags.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_times.hpp>

#include "steps.hpp"

namespace mwcdr::screen {
namespace {

struct BadPeriod {
  std::string platform;
  std::string instrument;  // "" for all
  double channel;          // NaN for all
  double start;
  double end;  // included if the table gives a time of day

  bool covers(double time) const { return time >= start && time <= end; }
};

// Sets the instrument and channel, if the row has them.
void read_scope(const Context& context, const Table& table, size_t row, BadPeriod& period) {
  const auto is_given = [&](const char* column) {
    return table.has(row, column) && !same_name(table.text(row, column), "all");
  };
  if (!is_given("instrument")) {
    if (is_given("channel")) throw BadInput(table.where(row) + ": a channel needs its instrument");
    return;
  }
  const Names carried = split(platform_fact(context, period.platform, "instruments"));
  const Instrument& instrument =
      find_instrument(context, carried.empty() ? table.text(row, "instrument")
                                               : carried[table.choice(row, "instrument", carried)]);
  period.instrument = instrument.name;
  if (!is_given("channel")) return;
  const int channel = table.whole_number(row, "channel", 1, 9999);
  check_channel(instrument, channel, table.where(row));
  period.channel = channel;
}

std::vector<BadPeriod> read_bad_periods(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform start end", "instrument channel"});
  for (const char* other_word : {"sensor", "band"}) {
    if (!table.find(other_word) || (table.find("instrument") && table.find("channel"))) continue;
    throw BadInput(fmt::format("name the column \"{}\" instrument or channel, or add both of those",
                               other_word));
  }
  PlatformColumn platforms;
  std::vector<BadPeriod> periods;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Period end = read_moment(table, row, "end");
    BadPeriod period{platforms.listed(context, table, row), "", kMissing,
                     read_moment(table, row, "start").start,
                     end.end > end.start ? std::nextafter(end.end, end.start) : end.end};
    if (period.end < period.start) throw BadInput(table.where(row) + ": it ends before it starts");
    read_scope(context, table, row, period);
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
            .flags = MWCDR_STEP_EDITS | MWCDR_STEP_SOME_CHANNELS,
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

}  // namespace mwcdr::screen
