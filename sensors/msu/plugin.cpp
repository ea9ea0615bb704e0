// The decoder of MSU in NOAA's level 1b format.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/decoder.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/text.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {
namespace {

FileTimes times_of(const Records& records) {
  return {stated_span(records), records.announced, scan_times(records)};
}

class MsuDecoder : public Step {
 public:
  explicit MsuDecoder(Context context) : Step(context), prt_table_(context.text("thermometers")) {}

  static StepInfo info() {
    return {
        .name = "msu",
        .summary = "Reads MSU antenna temperatures from NOAA level 1b (unverified on real data)",
        .citation = "NOAA Polar Orbiter Data User's Guide, 4.3",
        .kind = MWCDR_KIND_DECODER,
        .yields = "swath",
        .options = {{"thermometers", MWCDR_OPTION_PATH, "",
                     "table of the MSU target thermometers: platform, prt, e0, e1, e2"}}};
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
    check_layout(records);
    NewSwath swath(context(), part, "antenna", records.count,
                   {.target_temperature = true, .quality_flag = true, .counts = true});
    const std::optional<PrtPolynomials> prts = polynomials(part.platform);
    read_scans(records, prts, swath.arrays);
    const OrbitNumbers orbits = orbits_of(records);
    swath.set_orbit_numbers(orbits.first, orbits.last);
    mark_unverified(swath.dataset, "MSU level 1b");
    if (!prts) {
      swath.dataset.set_text("note_target_temperature",
                             "MSU target temperatures are estimated from the warm view's counts");
    }
    if (part.platform == "NOAA-12") {
      swath.dataset.set_text("note_nonlinearity",
                             "NOAA-12 has its files' nonlinearity, without Mo's (1995) revision");
    }
    report_times(context(), input, part, times_of(records));
    if (records.more) report_joined(context(), records.count);
    swath.emit(context());
  }

 private:
  // Two codes were given out a second time.
  std::string platform(int code, double time) const {
    const int year = date_of(time).year;
    if (code == 1 && year >= 1982) return "NOAA-11";
    if (code == 2 && year >= 1993) return "NOAA-13";
    return platform_by_code(context(), "pod_code", code);
  }

  std::optional<PrtPolynomials> polynomials(const std::string& platform) const {
    if (prt_table_.empty()) return std::nullopt;
    const auto& by_platform =
        context().table(prt_table_, [this](const std::string& path) { return read_prts(path); });
    const auto match = by_platform.find(platform);
    if (match != by_platform.end()) return match->second;
    context().warn(fmt::format("{} has no row for {}, whose target temperatures are estimated",
                               prt_table_, platform));
    return std::nullopt;
  }

  std::map<std::string, PrtPolynomials> read_prts(const std::string& path) const {
    const Table table = Table::read_with(path, {"platform prt e0 e1 e2"});
    PlatformColumn platforms;
    std::map<std::string, PrtPolynomials> by_platform;
    for (size_t row = 0; row < table.rows(); ++row) {
      // NOAA-13 lived for twelve days, and is in no table of satellites.
      const std::string& typed = table.text(row, "platform");
      const std::string platform =
          same_name(typed, "NOAA-13") ? "NOAA-13" : platforms.listed(context(), table, row);
      std::array<double, 3>& e =
          by_platform[platform][table.choice(row, "prt", {"1A", "1B", "2A", "2B"})];
      if (e != std::array<double, 3>{})
        throw BadInput(table.where(row) + ": this platform and prt come twice");
      e = {table.number_within(row, "e0", -1000, 1000), table.number_within(row, "e1", -100, 100),
           table.number_within(row, "e2", -1, 1)};
    }
    for (const auto& [platform, prts] : by_platform) {
      if (std::find(prts.begin(), prts.end(), std::array<double, 3>{}) != prts.end()) {
        throw BadInput(platform + " needs a row for each of 1A, 1B, 2A and 2B");
      }
    }
    return by_platform;
  }

  std::string prt_table_;
};

}  // namespace
}  // namespace mwcdr::l1b::msu

MWCDR_PLUGIN("msu", MWCDR_VERSION, mwcdr::describe<mwcdr::l1b::msu::MsuDecoder>())
