// The source that observes the simulated atmosphere from each orbit, and injects errors and noise.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/text.hpp>

#include "circular_orbit.hpp"
#include "steps.hpp"
#include "truth.hpp"
#include "world.hpp"

namespace mwcdr::simulate {
namespace {

MWCDR_VECTORISED void observe_scan(const World& world, const Responses& responses, float utc,
                                   std::span<const int32_t> cells, const float* longitude,
                                   const float* slant, Lanes* seen) {
  for (size_t view = 0; view < cells.size(); ++view) {
    const Amplitudes amplitudes = world.at(cells[view], utc + longitude[view] * (1.0F / 360));
    seen[view] = responses.brightness(cells[view], amplitudes, slant[view]);
  }
}

class Simulate : public Step {
 public:
  explicit Simulate(Context context) : Step(context), seed_(Key(0).with(context.integer("seed"))) {
    chosen_period(context);
    const auto check = [&](const char* option, double low, double high) {
      if (!(context.number(option) < low || context.number(option) > high)) return;
      throw UsageError(fmt::format("{} must be from {} to {}", option, low, high));
    };
    check("days", 1, 31);
    footprints_ = footprint_limits(context);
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
            {"roll", kNumber, "", "every satellite's roll to the right, in place of the table's",
             "degrees"},
            {"decay", kNumber, "",
             "every satellite's extra decay since the first month, in place of the table's",
             "km/year"},
            {"noise", kNumber, "0.3", "the standard deviation of each footprint's noise", "K"},
            {"loss", kNumber, "0", "the share of files that are lost at random"},
            {"seed", MWCDR_OPTION_INTEGER, "1", "sets the noise, weather, losses and orbit phases"},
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
    for (const Mission& mission : missions) {
      for (const int month : mission.months) add_parts(mission, month);
    }
  }

  void decode(const Input& /*input*/, const Part& part) override {
    if (part.content == "record") return emit_truth(context(), chosen_missions(context()));
    const Instrument& instrument = find_instrument(context(), part.instrument);
    const double step = stride(instrument) * instrument.scan_period;
    const double midnight = std::floor(part.start / kSecondsPerDay) * kSecondsPerDay;
    const double first = std::ceil((part.start - midnight) / step);
    const auto scans = static_cast<size_t>(std::floor((part.end - midnight) / step) - first + 1);
    Dataset data = make_wanted_swath(context(), part.platform, instrument, "antenna", scans, true);
    const Swath swath(data);
    for (size_t scan = 0; scan < scans; ++scan)
      swath.time[scan] = midnight + (first + static_cast<double>(scan)) * step;
    fly(part, instrument, swath);
    mark_simulated(data);
    data.set_file_name(fmt::format("orbits/{}_{}_{}.nc", part.platform, instrument.name,
                                   join(split(format_time(part.start), "-:"), "")));
    context().emit(std::move(data));
  }

 private:
  // One scan in this many is kept.
  double stride(const Instrument& instrument) const {
    const auto limit =
        footprints_.find(footprints_.contains(instrument.name) ? instrument.name : "");
    if (limit == footprints_.end()) return 1;
    const double all = kSecondsPerDay / instrument.scan_period * instrument.views;
    return std::max(std::round(all / limit->second), 1.0);
  }

  // Files of about one orbit, or of half a day when the scans are thinned.
  void add_parts(const Mission& mission, int month) const {
    const int files = stride(find_instrument(context(), mission.instrument)) == 1 ? 14 : 2;
    const auto length =
        std::llround((start_of_month(month + 1) - start_of_month(month)) / kSecondsPerDay);
    const int64_t days = std::min<int64_t>(context().integer("days"), length);
    const Key losses = seed_.with("loss").with(mission.platform).with(month);
    for (int64_t i = 0; i < days; ++i) {
      const int64_t day = (2 * i + 1) * length / (2 * days);
      const double midnight = start_of_month(month) + static_cast<double>(day) * kSecondsPerDay;
      for (int file = 0; file < files; ++file) {
        if (losses.with(day * files + file).uniform() < context().number("loss")) continue;
        context().add_part(
            {.platform = mission.platform,
             .instrument = mission.instrument,
             .start = midnight + std::round(file * kSecondsPerDay / files),
             .end = midnight + std::round((file + 1) * kSecondsPerDay / files) - 0.01});
      }
    }
  }

  void fly(const Part& part, const Instrument& instrument, const Swath& swath) {
    const int month = month_of(part.start);
    const InjectedErrors errors = injected_errors(context(), part.platform);
    const Key craft = seed_.with(part.platform);
    MeanOrbit orbit = OrbitHistory(context(), part.platform).at(month);
    orbit.height -= errors.decay * (month - chosen_period(context()).first) / 12;
    if (orbit.height < 400 || orbit.height > 1000) {
      throw UsageError(
          fmt::format("that decay takes {} to {:.0f} km", part.platform, orbit.height));
    }
    const CircularOrbit satellite(orbit, month, craft.with(month).uniform());
    const std::vector<float> slant = satellite.navigate(swath, instrument, errors.roll);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const auto target =
          static_cast<float>(satellite.target_temperature(swath.time[scan], craft.uniform()));
      for (size_t index = 0; index < swath.channel.size(); ++index)
        swath.target_temperature[index * swath.scans + scan] = target;
    }
    if (std::exchange(world_month_, month) != month) {
      world_ = std::make_unique<World>(rtm::find_climatology(context()), month % 12);
    }
    observe(instrument, swath, slant, (part.start + part.end) / 2);
    inject_errors(instrument, swath, errors, craft);
  }

  void observe(const Instrument& instrument, const Swath& swath, const std::vector<float>& slant,
               double time) {
    world_->set_time(time, context().number("trend"), seed_.with("weather"));
    std::vector<int32_t> cells(slant.size());
    find_cells(swath.latitude, swath.longitude, cells);
    std::vector<Lanes> seen(swath.views);
    for (size_t first = 0; first < swath.channel.size(); first += kLanes) {
      const auto group =
          swath.channel.subspan(first, std::min(kLanes, swath.channel.size() - first));
      const Responses& responses =
          Responses::of(context(), instrument, {group.begin(), group.end()}, month_of(time) % 12);
      for (size_t scan = 0; scan < swath.scans; ++scan) {
        const size_t start = scan * swath.views;
        const double days = swath.time[scan] / kSecondsPerDay;
        observe_scan(*world_, responses, static_cast<float>(days - std::floor(days)),
                     {&cells[start], swath.views}, &swath.longitude[start], &slant[start],
                     seen.data());
        for (size_t lane = 0; lane < group.size(); ++lane) {
          float* row = &swath.plane(first + lane)[start];
          for (size_t view = 0; view < swath.views; ++view) row[view] = seen[view][lane];
        }
      }
    }
  }

  // The offset is larger in the north than in the south, by up to a third.
  void inject_errors(const Instrument& instrument, const Swath& swath, const InjectedErrors& errors,
                     Key craft) const {
    const auto by_latitude = static_cast<float>(errors.offset / 270);
    const auto noise = static_cast<float>(context().number("noise"));
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      std::vector<double> loss = spillover(context(), instrument, swath.channel[index]);
      loss.resize(swath.views);
      std::vector<float> by_view(swath.views);
      for (int view = 0; view < instrument.views; ++view) {
        by_view[view] =
            static_cast<float>(errors.offset + errors.at_view(instrument, view) - loss[view]);
      }
      const Key channel = craft.with(instrument.name).with(swath.channel[index]);
      for (size_t scan = 0; scan < swath.scans; ++scan) {
        const Key key = channel.with(static_cast<int64_t>(swath.time[scan]));
        const auto by_target = static_cast<float>(errors.target_factor *
                                                  (swath.target_temperature[scan] - kUsualTarget));
        float* row = &swath.plane(index)[scan * swath.views];
        const float* latitude = &swath.latitude[scan * swath.views];
        for (int view = 0; view < instrument.views; ++view) {
          row[view] += by_view[view] + by_target + by_latitude * latitude[view] +
                       noise * key.with(view).normal();
        }
      }
    }
  }

  Key seed_;
  std::map<std::string, double> footprints_;
  std::unique_ptr<World> world_;
  int world_month_ = -1;
};

}  // namespace

const mwcdr_step* simulate_step() { return describe<Simulate>(); }

}  // namespace mwcdr::simulate
