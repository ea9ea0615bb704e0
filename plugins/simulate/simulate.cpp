// The source that observes the simulated atmosphere from each orbit, and injects errors and noise.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "observer.hpp"
#include "schedule.hpp"
#include "spoil.hpp"
#include "steps.hpp"
#include "truth.hpp"

namespace mwcdr::simulate {
namespace {

class Simulate : public Step {
 public:
  explicit Simulate(Context context)
      : Step(context), schedule_(context), observer_(context), faults_(planned_faults(context)) {
    chosen_period(context);
    const auto check = [&](const char* option, double low, double high) {
      if (!(context.number(option) < low || context.number(option) > high)) return;
      throw UsageError(fmt::format("{} must be from {} to {}", option, low, high));
    };
    check("days", 1, 31);
    check("noise", 0, 10);
    check("loss", 0, 0.99);
    check("roll", -3, 3);
    check("decay", -50, 500);
    check("trend", -2, 2);
  }

  static StepInfo info() {
    constexpr int32_t kText = MWCDR_OPTION_TEXT;
    constexpr int32_t kNumber = MWCDR_OPTION_NUMBER;
    return {
        .name = "simulate",
        .summary = "Flies satellites on their real orbits over an atmosphere with a known trend",
        .kind = MWCDR_KIND_SOURCE,
        .yields = "swath record table",
        .options = {
            {"from", kText, "", "the first month, such as 1978-12"},
            {"to", kText, "", "the last month"},
            {"satellites", kText, "",
             "the platforms; else those of the table of flaws, in their months"},
            {"instrument", kText, "", "the instruments, or all; else each platform's first"},
            {"days", MWCDR_OPTION_INTEGER, "31", "how many days of each month, spread through it"},
            {"footprints", kText, "",
             "thin the scans evenly, to about this many footprints a day: 20000, or for each "
             "instrument MSU:37000+AMSU-A:14000"},
            {"trend", kNumber, "0.2",
             "the warming of the troposphere; the stratosphere cools twice as fast", "K/decade"},
            {"flaws", MWCDR_OPTION_PATH, "", "a table of each satellite's months and errors"},
            {"perfect", MWCDR_OPTION_FLAG, "false", "plant none of that table's errors"},
            {"vary", MWCDR_OPTION_FLAG, "false",
             "let the seed draw each satellite's errors, and the daily cycle"},
            {"dirty", MWCDR_OPTION_FLAG, "false",
             "plant the faults of a real archive, under weather and a season that moves"},
            {"faults", kText, "",
             "as dirty, with only these kinds: orbits, channels, gaps, months, heights, roll, "
             "drifts, or none"},
            {"roll", kNumber, "", "every satellite's roll to the right, in place of the table's",
             "degrees"},
            {"decay", kNumber, "",
             "every satellite's extra decay since the first month, in place of the table's",
             "km/year"},
            {"noise", kNumber, "0.3", "the standard deviation of each footprint's noise", "K"},
            {"loss", kNumber, "0", "the share of files that are lost at random"},
            {"seed", MWCDR_OPTION_INTEGER, "1",
             "sets the noise, weather, losses, faults and orbit phases"},
            {"make", kText, "orbits", "the orbits, the truth, or both", "", "orbits truth both"},
            {"method", kText, "v4", "the method whose layers the truth has"},
            {"definitions", MWCDR_OPTION_PATH, "",
             "your own layers for the truth, in place of layers/<instrument>.toml"}}};
  }

  void survey(const Input& /*input*/) override {
    const std::vector<Mission> missions = chosen_missions(context());
    const std::string make = context().text("make");
    if (make != "orbits") context().add_part({.content = "record"});
    if (make == "truth") return;
    for (const Mission& mission : missions) add_parts(mission);
  }

  void decode(const Input& /*input*/, const Part& part) override {
    if (part.content == "record") return emit_truth(context(), chosen_missions(context()));
    const Instrument& instrument = find_instrument(context(), part.instrument);
    const ScanTimes times = schedule_.scans(instrument, {part.start, part.end});
    Dataset data =
        make_wanted_swath(context(), part.platform, instrument, "antenna", times.count, true);
    const Swath swath(data);
    for (size_t scan = 0; scan < times.count; ++scan) swath.time[scan] = times[scan];
    fly(part, instrument, swath);
    mark_simulated(data);
    data.set_file_name(fmt::format("orbits/{}_{}_{}.nc", part.platform, instrument.name,
                                   join(split(format_time(part.start), "-:"), "")));
    context().emit(std::move(data));
  }

 private:
  Faults faults_of(const std::string& platform, const std::string& instrument,
                   Period period) const {
    Faults own;
    for (const Fault& fault : faults_) {
      if (fault.meets(period) && fault.is_of(platform, instrument)) own.push_back(fault);
    }
    return own;
  }

  void add_parts(const Mission& mission) const {
    const Instrument& instrument = find_instrument(context(), mission.instrument);
    for (const int month : mission.months) {
      const Faults faults = faults_of(mission.platform, instrument.name,
                                      {start_of_month(month), start_of_month(month + 1)});
      for (const Period& file : schedule_.files(mission.platform, instrument, month)) {
        if (is_removed(faults, file)) continue;
        context().add_part({.platform = mission.platform,
                            .instrument = mission.instrument,
                            .start = file.start,
                            .end = file.end});
      }
    }
  }

  void fly(const Part& part, const Instrument& instrument, const Swath& swath) {
    const int month = month_of(part.start);
    const InjectedErrors errors = injected_errors(context(), part.platform);
    const Key craft = seed_of(context()).with(part.platform);
    MeanOrbit orbit = OrbitHistory(context(), part.platform).at(month);
    orbit.height -= errors.decay * (month - chosen_period(context()).first) / 12;
    if (orbit.height < 400 || orbit.height > 1000) {
      throw UsageError(
          fmt::format("that decay takes {} to {:.0f} km", part.platform, orbit.height));
    }
    const CircularOrbit satellite(orbit, month, craft.with(month).uniform());
    const double middle = (part.start + part.end) / 2;
    const Faults faults = faults_of(part.platform, instrument.name, {part.start, part.end});
    NavigationErrors unknown = navigation_errors(faults, middle);
    unknown.roll += errors.roll;
    const std::vector<float> slant = satellite.navigate(swath, instrument, unknown);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const auto target =
          static_cast<float>(satellite.target_temperature(swath.time[scan], craft.uniform()));
      for (size_t index = 0; index < swath.channel.size(); ++index)
        swath.target_temperature[index * swath.scans + scan] = target;
    }
    observer_.observe(instrument, swath, slant, middle);
    inject_errors(context(), instrument, swath, errors, craft);
    spoil(swath, faults, craft);
  }

  Schedule schedule_;
  Observer observer_;
  Faults faults_;
};

}  // namespace

const mwcdr_step* simulate_step() { return describe<Simulate>(); }

}  // namespace mwcdr::simulate
