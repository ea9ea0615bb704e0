// The decoder of MSU in NOAA's level 1b format.
#include <mwcdr/calendar.hpp>
#include <mwcdr/decoder.hpp>

#include "tables.hpp"
#include "target_source.hpp"

namespace mwcdr::l1b::msu {
namespace {

FileTimes times_of(const Records& records) {
  return {stated_span(records), records.announced, scan_times(records)};
}

class MsuDecoder : public Step {
 public:
  explicit MsuDecoder(Context context) : Step(context) {
    if (context.text("target") == "counts" && !context.text("thermometers").empty())
      throw UsageError("a table of thermometers is of no use with the target from counts");
  }

  static StepInfo info() {
    return {
        .name = "msu",
        .summary = "Reads MSU antenna temperatures from NOAA level 1b (unverified on real data)",
        .citation = "NOAA Polar Orbiter Data User's Guide, 4.3",
        .kind = MWCDR_KIND_DECODER,
        .yields = "swath",
        .options = {{"thermometers", MWCDR_OPTION_PATH, "",
                     "table of the MSU target thermometers: platform, prt, e0, e1, e2"},
                    {"target", MWCDR_OPTION_TEXT, "thermometers",
                     "the source of MSU target temperatures", "", "thermometers counts"},
                    {"nonlinearity", MWCDR_OPTION_FLAG, "false",
                     "calibrate MSU channel 2 with RSS's nonlinearity, in place of the files'"}}};
  }

  static Probe probe(const Input& input) {
    if (find_header(input.head)) return {80};  // The header has no signature, only sane values.
    return {0, "no such header"};
  }

  void survey(const Input& input) override {
    const Records records = find_records(input.head);
    const TimeSpan span = survey_span(context(), input, kScanPeriod,
                                      [](Bytes bytes) { return times_of(find_records(bytes)); });
    context().add_part({.platform = platform(kSpacecraft.raw(records.header), span.start),
                        .instrument = "MSU",
                        .start = span.start,
                        .end = span.end});
  }

  void decode(const Input& input, const Part& part) override {
    const Records records = find_records(context().input_bytes());
    check_layout(records, find_limits(context()));
    NewSwath swath(context(), part, "antenna", records.count,
                   {.target_temperature = true, .quality_flag = true, .counts = true});
    std::map<int, double> curvatures;
    if (context().flag("nonlinearity")) curvatures = find_curvatures(context(), part.platform);
    read_scans(records, curvatures, swath.arrays);
    settle_targets(context(), records, part, swath.dataset);
    const OrbitNumbers orbits = orbits_of(records);
    swath.set_orbit_numbers(orbits.first, orbits.last);
    mark_unverified(swath.dataset, "MSU level 1b");
    note_nonlinearity(part.platform, curvatures, swath.dataset);
    report_times(context(), input, part, times_of(records));
    if (records.more) report_joined(context(), records.count);
    swath.emit(context());
  }

 private:
  void note_nonlinearity(const std::string& platform, const std::map<int, double>& curvatures,
                         Dataset& swath) const {
    if (!curvatures.empty()) {
      swath.set_text("note_nonlinearity",
                     "MSU channel 2 has RSS's nonlinearity, in a form that is inferred");
    } else if (context().flag("nonlinearity")) {
      context().warn(platform + " has no known nonlinearity, and keeps that of its files");
    } else if (platform == "NOAA-12") {
      swath.set_text("note_nonlinearity",
                     "NOAA-12 has its files' nonlinearity, without Mo's (1995) revision");
    }
  }

  // Two codes were given out a second time.
  std::string platform(int code, double time) const {
    const int year = date_of(time).year;
    if (code == 1 && year >= 1982) return "NOAA-11";
    if (code == 2 && year >= 1993) return "NOAA-13";
    return platform_by_code(context(), "pod_code", code);
  }
};

}  // namespace
}  // namespace mwcdr::l1b::msu

MWCDR_PLUGIN("msu", MWCDR_VERSION, mwcdr::describe<mwcdr::l1b::msu::MsuDecoder>())
