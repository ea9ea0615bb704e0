// The step that grids level 2 files by satellite and period, and compares their tropical means.
#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "level3/period_grid.hpp"
#include "level3/repeats.hpp"
#include "level3/series.hpp"
#include "sounder.hpp"
#include "steps.hpp"

namespace mwcdr::hydrology {
namespace {

Period period_at(const std::string& kind, double time) {
  if (kind == "monthly")
    return {start_of_month(month_of(time)), start_of_month(month_of(time) + 1)};
  Period period{std::floor(time / kSecondsPerDay) * kSecondsPerDay, 0};
  period.end = period.start + kSecondsPerDay;
  if (kind == "daily") return period;
  while (pentad_of(period.start - 1) == pentad_of(time)) period.start -= kSecondsPerDay;
  while (pentad_of(period.end) == pentad_of(time)) period.end += kSecondsPerDay;
  return period;
}

class Level3 : public Step {
 public:
  static StepInfo info() {
    return {.name = "level3",
            .summary = "Grids each satellite's level 2 products, and compares their tropical means",
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "level2",
            .yields = "level3",
            .options = {
                {.name = "period",
                 .default_value = "monthly",
                 .help = "of each grid",
                 .choices = "daily pentad monthly"},
                {.name = "resolution",
                 .type = MWCDR_OPTION_NUMBER,
                 .default_value = "2.5",
                 .help = "of the cells: 0.5, 1 or 2.5",
                 .unit = "degrees"},
                {.name = "tropics",
                 .type = MWCDR_OPTION_NUMBER,
                 .default_value = "30",
                 .help = "the latitude that bounds the tropical means",
                 .unit = "degrees"},
                {.name = "reference",
                 .default_value = "NOAA-15",
                 .help = "the satellite from which the others' means are differenced"},
            }};
  }

  explicit Level3(Context context)
      : Step(context),
        repeats_(context),
        kind_(context.text("period")),
        resolution_(context.number("resolution")),
        series_(plain_name(platform_name(context, context.text("reference")))) {
    if (resolution_ != 0.5 && resolution_ != 1 && resolution_ != 2.5)
      throw UsageError("resolution must be 0.5, 1 or 2.5");
    if (!(context.number("tropics") > 0)) throw UsageError("tropics must be above 0");
  }

  void push(Dataset dataset) override {
    repeats_.add(std::move(dataset));
    grid_waiting(false);
  }

  void finish() override {
    grid_waiting(true);
    close_until(HUGE_VAL);
    const std::string output = context().output();
    if (!output.empty() && !output_is_one_file(context())) {
      write_file(context().stage_file(
                     fmt::format("{}/tropical_means_{}_{}deg.csv", output, kind_, resolution_)),
                 series_.as_csv());
    }
    const std::string precision = series_.precision();
    if (!precision.empty()) context().print(precision);
  }

 private:
  void grid_waiting(bool at_end) {
    while (const std::optional<HeldOrbit> held = repeats_.take(at_end)) {
      try {
        grid_orbit(*held);
      } catch (const BadInput& error) {
        context().skip(std::string("skipped, since ") + error.what(), held->provenance.input);
      }
    }
  }

  void grid_orbit(const HeldOrbit& held) {
    const Level2Orbit& orbit = held.orbit;
    if (orbit.platform != platform_) {
      close_until(HUGE_VAL);
      seen_.clear();
      platform_ = orbit.platform;
    }
    close_until(held.start - kOutOfOrder);
    std::set<double>& seen = seen_[orbit.instrument];
    seen.erase(seen.begin(), seen.lower_bound(held.start - kOutOfOrder));
    PeriodGrid* grid = nullptr;
    size_t undirected = 0;
    for (const size_t scan : held.scans) {
      const double time = orbit.time[scan];
      if (has_scan(seen, time)) continue;
      if (orbit.southbound[scan] < 0) {
        ++undirected;
        continue;
      }
      if (grid == nullptr || time < grid->period.start || time >= grid->period.end)
        grid = &grid_for(orbit, time);
      seen.insert(time);
      grid->add_scan(orbit, scan);
    }
    if (undirected > 0) {
      context().skip(
          fmt::format("{} scans are left out, since their direction is unknown", undirected),
          held.provenance.input);
    }
  }

  PeriodGrid& grid_for(const Level2Orbit& orbit, double time) {
    const Period period = period_at(kind_, time);
    PeriodGrid& grid =
        open_.try_emplace({period.start, orbit.instrument}, orbit, period, resolution_)
            .first->second;
    if (grid.products != orbit.products || grid.water_method != orbit.water_method) {
      throw BadInput(fmt::format(
          "its products, by the {} method, are not like those of the period so far, by the {}",
          orbit.water_method, grid.water_method));
    }
    return grid;
  }

  void close_until(double time) {
    while (!open_.empty() && open_.begin()->second.period.end <= time) {
      const PeriodGrid& grid = open_.begin()->second;
      for (size_t index = 0; index < grid.products.size(); ++index) {
        series_.add(grid.products[index], grid.platform, grid.period.start,
                    grid.tropical_mean(index, context().number("tropics")));
      }
      Dataset dataset = grid.to_dataset();
      dataset.set_text("period", kind_);
      const std::string date = join(
          split(format_time(grid.period.start).substr(0, kind_ == "monthly" ? 7 : 10), "-"), "");
      dataset.set_file_name(fmt::format("{}_{}_{}_{}deg_{}.nc", grid.platform, grid.instrument,
                                        kind_, resolution_, date));
      open_.erase(open_.begin());
      context().emit(std::move(dataset));
    }
  }

  RepeatedScans repeats_;
  std::string kind_;
  double resolution_;
  TropicalSeries series_;
  std::string platform_;
  std::map<std::string, std::set<double>> seen_;               // scan times, by instrument
  std::map<std::pair<double, std::string>, PeriodGrid> open_;  // by start and instrument
};

}  // namespace

const mwcdr_step* level3_step() { return describe<Level3>(); }

}  // namespace mwcdr::hydrology
