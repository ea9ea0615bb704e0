// The decoder of MetOp's AMSU-A and MHS in EUMETSAT's EPS native format.
#include <fmt/core.h>

#include <mwcdr/decoder.hpp>
#include <mwcdr/platform_column.hpp>

#include "eps.hpp"

namespace mwcdr::eps {
namespace {

// A product announces its size, of which the records that are not scans take up to three scans'
// worth.
size_t least_scans(const Header& header) {
  return std::max<size_t>(header.size / header.layout->record_length, 3) - 3;
}

std::map<std::string, Thermometers> read_thermometers(const Context& context,
                                                      const std::string& path) {
  const Table table = Table::read_with(path, {"platform module prt k0 k1 k2 k3"});
  PlatformColumn platforms;
  std::map<std::string, Thermometers> by_platform;
  for (size_t row = 0; row < table.rows(); ++row) {
    Thermometers& thermometers = by_platform[platforms.listed(context, table, row)];
    std::array<double, 4>& k = thermometers[table.choice(row, "module", {"A1-1", "A1-2"})]
                                           [table.whole_number(row, "prt", 1, 5) - 1];
    if (k[0] != 0) throw BadInput(table.where(row) + ": this thermometer comes twice");
    k = {table.number_within(row, "k0", 100, 400), table.number_within(row, "k1", -1, 1),
         table.number_within(row, "k2", -1, 1), table.number_within(row, "k3", -1, 1)};
  }
  for (const auto& [platform, thermometers] : by_platform) {
    for (const auto& module : thermometers) {
      if (std::count(module.begin(), module.end(), std::array<double, 4>{}) == 0) continue;
      throw BadInput(platform + " needs five thermometers for each of A1-1 and A1-2");
    }
  }
  return by_platform;
}

const Thermometers* find_thermometers(const Context& context, const std::string& platform) {
  const auto& by_platform = context.table("eps/thermometers.csv", [&](const std::string& path) {
    return read_thermometers(context, path);
  });
  return by_platform.contains(platform) ? &by_platform.at(platform) : nullptr;
}

class EpsDecoder : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {
        .name = "eps",
        .summary = "Reads MetOp AMSU-A and MHS from EPS native level 1b (unverified on real data)",
        .kind = MWCDR_KIND_DECODER,
        .yields = "swath",
        .options = {{"kind", MWCDR_OPTION_TEXT, "brightness",
                     "what the radiances are; EUMETSAT is thought to correct them for the antenna",
                     "", "antenna brightness"}}};
  }
  static Probe probe(const Input& input) {
    return read_header(input.head) ? Probe{100} : Probe{0, "no such header"};
  }

  void survey(const Input& input) override {
    const std::optional<Header> header = read_header(input.head);
    if (!header) throw BadInput("not an EPS level 1b product of AMSU-A or MHS");
    const std::string platform = platform_with(context(), "name_code", header->spacecraft);
    if (platform.empty()) throw BadInput("its SPACECRAFT_ID is no name_code of satellites.csv");
    const double period = find_instrument(context(), header->layout->instrument).scan_period;
    const TimeSpan span = survey_span(context(), input, period, [&](Bytes bytes) {
      return FileTimes{
          {header->start, header->end}, least_scans(*header), scan_times(find_records(bytes))};
    });
    context().add_part({.platform = platform,
                        .instrument = header->layout->instrument,
                        .start = span.start,
                        .end = span.end});
  }

  void decode(const Input& input, const Part& part) override {
    const Product product = read_product(context().input_bytes());
    const bool is_mhs = product.header.layout == &kMhs;
    const Thermometers* thermometers =
        is_mhs ? nullptr : find_thermometers(context(), part.platform);
    NewSwath swath(context(), part, context().text("kind"), product.scans.size(),
                   {.target_temperature = is_mhs || thermometers != nullptr,
                    .solar_zenith_angle = true,
                    .quality_flag = true});
    read_scans(product, thermometers, swath.arrays);
    swath.set_orbit_numbers(product.header.first_orbit, product.header.last_orbit);
    mark_unverified(swath.dataset, "EPS native");
    mark_assumed_kind(swath.dataset, "EPS native");
    report_times(context(), input, part, {{product.header.start, product.header.end}, 0, {}});
    if (product.more) {
      report_joined(context(), product.scans.size());
    } else if (product.cut) {
      context().skip(fmt::format("cut short or damaged after {} scans", product.scans.size()));
    }
    swath.emit(context());
  }
};

}  // namespace
}  // namespace mwcdr::eps

MWCDR_PLUGIN("eps", MWCDR_VERSION, mwcdr::describe<mwcdr::eps::EpsDecoder>())
