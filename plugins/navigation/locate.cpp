// The step that checks a swath's times, places and heights, and repairs or drops its scans.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/quality_flags.hpp>
#include <mwcdr/typed_times.hpp>

#include "element_sets.hpp"
#include "height_fit.hpp"
#include "navigation.hpp"
#include "steps.hpp"
#include "track.hpp"

namespace mwcdr::navigation {
namespace {

using HeightTable = std::map<std::string, DailyHeights>;

HeightTable read_heights(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform date mean cos1 sin1 cos2 sin2"});
  PlatformColumn names;
  HeightTable platforms;
  for (size_t row = 0; row < table.rows(); ++row) {
    HeightCurve curve{table.number_within(row, kHeightTerms[0], 100, 2000)};
    for (size_t term = 1; term < curve.size(); ++term) {
      curve[term] = table.number_within(row, kHeightTerms[term], -500, 500);
    }
    const int day = day_number(read_moment(table, row, "date").start);
    if (!platforms[names.listed(context, table, row)].emplace(day, curve).second) {
      throw BadInput(table.where(row) + ": an earlier row has this platform and date too");
    }
  }
  return platforms;
}

void flag_scans(const Dataset& data, const std::vector<size_t>& scans, uint8_t bits) {
  const auto flags = data.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
  for (size_t first = 0; first < flags.size(); first += data.dimension("scan")) {
    for (const size_t scan : scans) flags[first + scan] |= bits;
  }
}

class Locate : public Step {
 public:
  explicit Locate(Context context)
      : Step(context),
        elements_(context.text("elements")),
        heights_(context.text("heights")),
        replace_(context.text("replace-heights")) {
    if (elements_.empty() && heights_.empty()) throw UsageError("needs elements or heights");
    if (!(context.number("element-days") > 0)) throw UsageError("element-days must be above 0");
  }

  static StepInfo info() {
    return {
        .name = "locate",
        .summary = "Checks times, places and heights against the orbit, and repairs or drops scans",
        .citation = "Schabel et al. (2002); RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.2.2.1",
        .flags = MWCDR_STEP_EDITS | MWCDR_STEP_AS_MEASURED | MWCDR_STEP_SOME_CHANNELS,
        .accepts = "swath",
        .options = {
            {"elements", MWCDR_OPTION_PATH, "",
             "two-line element sets to check the navigation against"},
            {"element-days", MWCDR_OPTION_NUMBER, "7",
             "refuse elements further than this from the data", "days"},
            {"heights", MWCDR_OPTION_PATH, "",
             "table from `mwcdr heights`, to replace the reported heights"},
            {"replace-heights", MWCDR_OPTION_TEXT, "doubtful",
             "heights to take from the elements; doubtful: before September 1994, or 10 km off", "",
             "doubtful all none"}}};
  }

  void push(Dataset data) override {
    const Swath swath(data);
    const Instrument& instrument = find_instrument(context(), data.text("instrument"));
    if (swath.views != static_cast<size_t>(instrument.views)) {
      throw BadInput(
          fmt::format("{} has {} views, not {}", instrument.name, instrument.views, swath.views));
    }
    const std::optional<orbit::Sgp4> orbit = orbit_for(data.text("platform"), median_time(swath));
    TrackCheck check;
    if (orbit) check = check_track(swath, instrument, *orbit);
    const size_t replaced = replace_heights(swath, instrument, data.text("platform"), orbit, check);
    std::vector<size_t> suspect = check.astray;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (!is_astray(check, scan) && is_mispointed(swath, instrument, scan))
        suspect.push_back(scan);
    }
    for (const size_t scan : suspect) swath.drop_scan(scan);
    flag_scans(data, suspect, kUnusableScan | kDoubtfulLocation);
    flag_scans(data, check.retimed, kTimeOutOfSequence);
    report(data, "scans_retimed", check.retimed.size(), "had a clock jump repaired");
    warn_if_unplanned(data, check.retimed);
    report(data, "scans_off_track", check.astray.size(),
           "are over 100 km from the orbit, and dropped");
    report(data, "scans_mispointed", suspect.size() - check.astray.size(),
           "are over 1 degree from their scan angles, and dropped");
    data.set_number("heights_replaced", static_cast<int32_t>(replaced));
    if (replaced > 0) context().note(data.text("platform") + ": reported heights are replaced");
    if (has_doubtful_height(median_time(swath))) {
      data.set_text(kHeightNote, fmt::format("early heights of {} are {}", data.text("platform"),
                                             replaced > 0 ? "from the given elements or table"
                                                          : "as reported, and may be 30 km wrong"));
    }
    context().emit(std::move(data));
  }

 private:
  static bool is_astray(const TrackCheck& check, size_t scan) {
    return std::binary_search(check.astray.begin(), check.astray.end(), scan);
  }

  void report(Dataset& data, const char* attribute, size_t scans, const char* what) const {
    data.set_number(attribute, static_cast<int32_t>(scans));
    if (scans > 0) context().warn(fmt::format("{}: {} scans {}", data.input_name(), scans, what));
  }

  // The months to work on were chosen from the input's times before their repair.
  void warn_if_unplanned(const Dataset& data, const std::vector<size_t>& retimed) const {
    const std::vector<double> span = data.numbers("mwcdr_span");
    if (span.size() != 2 || !is_valid_time(span[0]) || !is_valid_time(span[1])) return;
    const std::span<const double> time = Swath(data).time;
    for (const size_t scan : retimed) {
      const int month = month_of(time[scan]);
      if (month >= month_of(span[0]) && month <= month_of(span[1])) continue;
      return context().warn(fmt::format(
          "{}: repaired scans fall in {}, which it does not announce; to grid them, write the "
          "repaired swath first",
          data.input_name(), format_month(month)));
    }
  }

  std::optional<orbit::Sgp4> orbit_for(const std::string& platform, double time) const {
    if (elements_.empty() || std::isnan(time)) return std::nullopt;
    const std::span<const orbit::Elements> sets = elements_of(context(), elements_, platform);
    if (sets.empty()) {
      context().warn(
          fmt::format("{} has no elements of {}, whose track is not checked", elements_, platform));
      return std::nullopt;
    }
    const orbit::Elements& nearest = orbit::nearest_elements(sets, time);
    const double days = std::abs(nearest.epoch - time) / kSecondsPerDay;
    if (days > context().number("element-days")) {
      throw BadInput(fmt::format(
          "the nearest elements of {} in {}, of {}, are {:.1f} days from the data; element-days "
          "allows {}",
          platform, elements_, format_time(nearest.epoch), days, context().text("element-days")));
    }
    return orbit::Sgp4(nearest);
  }

  // The table comes first, where it has the day.
  size_t replace_heights(const Swath& swath, const Instrument& instrument,
                         const std::string& platform, const std::optional<orbit::Sgp4>& orbit,
                         const TrackCheck& check) const {
    const DailyHeights& days = heights_of(platform);
    size_t replaced = 0;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const double time = swath.time[scan];
      if (!is_valid_time(time) || is_astray(check, scan)) continue;
      const auto day = days.find(day_number(time));
      double height =
          day == days.end() ? kMissing : height_at(day->second, orbit_position(swath, scan));
      if (!heights_.empty() && day == days.end()) {
        context().warn(fmt::format("{} lacks days of {} in {}", heights_, platform,
                                   format_month(month_of(time))));
      }
      if (std::isnan(height) && orbit) {
        height = height_from_elements(swath.height[scan],
                                      orbit->place(time + nadir_delay(instrument)).height, time);
      }
      if (std::isnan(height)) continue;
      set_height(swath, instrument, scan, height);
      ++replaced;
    }
    return replaced;
  }

  // NaN to keep the reported one.
  double height_from_elements(double reported, double predicted, double time) const {
    constexpr double kTolerance = 10;  // km
    const bool doubtful =
        has_doubtful_height(time) || !(std::abs(reported - predicted) <= kTolerance);
    return replace_ == "all" || (replace_ == "doubtful" && doubtful) ? predicted : kMissing;
  }

  const DailyHeights& heights_of(const std::string& platform) const {
    static const DailyHeights none;
    if (heights_.empty()) return none;
    const HeightTable& table = context().table(
        heights_, [this](const std::string& path) { return read_heights(context(), path); });
    const auto days = table.find(platform);
    return days == table.end() ? none : days->second;
  }

  std::string elements_;
  std::string heights_;
  std::string replace_;
};

}  // namespace

const mwcdr_step* locate_step() { return describe<Locate>(); }

}  // namespace mwcdr::navigation
