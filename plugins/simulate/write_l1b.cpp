// The sink that saves simulated swaths as level 1b files, named as NOAA names them.
#include <fmt/core.h>

#include <mwcdr/names.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/text.hpp>

#include "l1b.hpp"
#include "steps.hpp"

namespace mwcdr::simulate {
namespace {

// Such as NSS.AMAX.NK.D11172.S2050.E2244.B1212021.SM, where the "station" SM marks it as simulated.
std::string data_set_name(const char* instrument_code, const std::string& platform_code,
                          const Swath& swath) {
  const auto clock = [](const Date& date) {
    const auto minutes = static_cast<int>(date.seconds / 60);
    return minutes / 60 * 100 + minutes % 60;
  };
  const auto orbit = [](double time) {
    return static_cast<int>(time / kSecondsPerDay * 14 + 0.01) % 100000;
  };
  const Date start = date_of(swath.time.front());
  return fmt::format("NSS.{}.{}.D{:02}{:03}.S{:04}.E{:04}.B{:05}{:02}.SM", instrument_code,
                     platform_code, start.year % 100, start.day_of_year, clock(start),
                     clock(date_of(swath.time.back())), orbit(swath.time.front()),
                     orbit(swath.time.back()) % 100);
}

const l1b::KlmLayout* klm_layout_of(const std::string& instrument) {
  for (const l1b::KlmLayout* layout :
       {&l1b::amsua::kLayout, &l1b::amsub::kLayout, &l1b::mhs::kLayout}) {
    if (instrument == layout->instrument) return layout;
  }
  return nullptr;
}

class WriteL1b : public Step {
 public:
  static constexpr const char* kEndings = "";
  using Step::Step;

  static StepInfo info() {
    return {.name = "write-l1b",
            .summary =
                "Writes simulated swaths to OUT/orbits as NOAA level 1b; passes on those of a "
                "satellite that has no such format",
            .kind = MWCDR_KIND_SINK};
  }

  void push(Dataset data) override {
    if (data.content() != "swath") return context().emit(std::move(data));
    const Swath swath(data);
    const Instrument& instrument = find_instrument(context(), data.text("instrument"));
    if (data.text(names::kSimulated).empty() || swath.ascending.empty() ||
        swath.target_temperature.empty() || swath.scans == 0 || swath.scans > 65535 ||
        std::ssize(instrument.nominal_incidence) != static_cast<ptrdiff_t>(swath.views) ||
        !std::all_of(swath.time.begin(), swath.time.end(), is_valid_time)) {
      throw BadInput("only swaths from simulate can be written as level 1b");
    }
    if (context().output().empty()) throw UsageError("give a folder for the files with -o");
    const std::string platform = data.text("platform");
    const l1b::KlmLayout* layout = klm_layout_of(instrument.name);
    const auto code = parse_number(
        platform_fact(context(), platform, layout != nullptr ? "klm_code" : "pod_code"));
    if (!code || (layout == nullptr && instrument.name != "MSU")) {
      context().note(fmt::format("{} on {} has no NOAA level 1b format, and stays NetCDF",
                                 instrument.name, platform));
      return context().emit(std::move(data));
    }
    const FileLabel label{static_cast<int>(*code),
                          data_set_name(layout != nullptr ? layout->name_code : "MSUX",
                                        platform_fact(context(), platform, "name_code"), swath)};
    const std::vector<uint8_t> bytes = layout != nullptr
                                           ? klm_file(swath, label, *layout, instrument)
                                           : msu_file(context(), platform, swath, label);
    write_file(context().stage_file(context().output() + "/orbits/" + label.name),
               as_characters(bytes));
  }
};

}  // namespace

const mwcdr_step* write_l1b_step() { return describe_sink<WriteL1b>(); }

}  // namespace mwcdr::simulate
