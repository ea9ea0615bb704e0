// The step that makes angle and diurnal tables from model files.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/model/archive.hpp>
#include <mwcdr/parallel.hpp>

#include "steps.hpp"
#include "table_fit.hpp"

namespace mwcdr::tables {
namespace {

constexpr size_t kFewestHours = 7;  // for three harmonics
constexpr size_t kHoursForSixHourWave = 9;

size_t nearest_point(const std::vector<double>& points, double degrees, const char* axis) {
  const auto distance = [&](double point) {
    return std::abs(std::remainder(point - degrees, 360));
  };
  const auto nearest = std::min_element(
      points.begin(), points.end(), [&](double a, double b) { return distance(a) < distance(b); });
  if (distance(*nearest) > 6) {
    throw Error(fmt::format("tables need global fields, and these have nothing near {} {:.0f}",
                            axis, degrees));
  }
  return nearest - points.begin();
}

// The model's points nearest to the middle of each quarter of each cell, without repeats.
std::vector<std::vector<size_t>> points_of_cells(const model::ModelGrid& grid) {
  std::vector<size_t> rows(size_t{2} * kRows);
  std::vector<size_t> columns(size_t{2} * kColumns);
  const auto quarter = [](size_t i) { return (static_cast<double>(i) + 0.5) * kCellDegrees / 2; };
  for (size_t i = 0; i < rows.size(); ++i)
    rows[i] = nearest_point(grid.latitude, quarter(i) - 90, "latitude");
  for (size_t i = 0; i < columns.size(); ++i)
    columns[i] = nearest_point(grid.longitude, quarter(i), "longitude");
  std::vector<std::vector<size_t>> cells(kCells);
  for (size_t i = 0; i < rows.size(); ++i) {
    for (size_t j = 0; j < columns.size(); ++j) {
      std::vector<size_t>& points = cells[i / 2 * kColumns + j / 2];
      const size_t point = rows[i] * grid.longitude.size() + columns[j];
      if (std::count(points.begin(), points.end(), point) == 0) points.push_back(point);
    }
  }
  return cells;
}

// The mean temperatures of one calendar month at one time of day, by channel and cell.
struct HourMeans {
  std::vector<FitValues> seen;
  float count = 0;
};
using MonthMeans = std::map<int, HourMeans>;  // by minute of the day, UTC

int minute_of(const TimeStep& step) {
  return static_cast<int>(std::lround(step.time_of_day / 60)) % kMinutesPerDay;
}

bool resolves_the_day(const MonthMeans& hours) {
  int expected = hours.begin()->first * static_cast<int>(hours.size());
  for (const auto& hour : hours) {
    if (hour.first * static_cast<int>(hours.size()) != expected) return false;
    expected += kMinutesPerDay;
  }
  return hours.size() >= kFewestHours;
}

class ModelTableMaker {
 public:
  ModelTableMaker(const Context& context, const Instrument& instrument)
      : angle(kAngleTable, instrument.name,
              layer_channels(context, instrument.name, context.text("definitions"))),
        diurnal(kDiurnalTable, instrument.name, angle.channels),
        views_(fit_views(instrument)) {
    for (const int channel : angle.channels) {
      models_.emplace_back(rtm::find_coefficients(context), instrument.channel(channel));
    }
  }

  void add(const model::ModelState& state, const TimeStep& step,
           const std::vector<std::vector<size_t>>& points, int workers) {
    HourMeans& means = hours_[minute_of(step)];
    means.seen.resize(models_.size() * kCells);
    ++means.count;
    parallel_for(kCells, workers, [&](size_t cell) {
      const std::vector<FitValues> seen = cell_mean(state, points[cell]);
      if (seen.empty()) {
        throw Error(fmt::format("at {} there is no usable column near {}N {}E",
                                format_time(step.time),
                                row_latitude(static_cast<int>(cell / kColumns)),
                                column_longitude(static_cast<int>(cell % kColumns))));
      }
      for (size_t channel = 0; channel < seen.size(); ++channel) {
        FitValues& mean = means.seen[channel * kCells + cell];
        for (size_t i = 0; i < kFitViews; ++i)
          mean[i] += (seen[channel][i] - mean[i]) / means.count;
      }
    });
  }

  size_t hours() const { return hours_.size(); }

  // Fits what has been added since the last call. Returns whether it held a daily cycle.
  bool fit(int month, bool surface_has_cycle) {
    const bool has_cycle = surface_has_cycle && resolves_the_day(hours_);
    const SlantFit slant_fit(views_);
    float total = 0;
    for (const auto& hour : hours_) total += hour.second.count;
    for (size_t channel = 0; channel < models_.size(); ++channel) {
      for (int cell = 0; cell < kCells; ++cell) {
        FitValues limb{};
        std::vector<SlantLine> lines;
        for (const auto& [minute, means] : hours_) {
          const FitValues& seen = means.seen[channel * kCells + cell];
          for (size_t i = 0; i < kFitViews; ++i)
            limb[i] += (seen[i] - seen[0]) * means.count / total;
          lines.push_back(slant_fit(seen));
        }
        fit_limb(views_, limb, angle.at(channel, month, cell));
        const double first_hour =
            hours_.begin()->first / 60.0 + column_longitude(cell % kColumns) / 15;
        if (has_cycle) fit_daily_cycle(lines, first_hour, diurnal.at(channel, month, cell));
      }
    }
    hours_.clear();
    return has_cycle;
  }

  AdjustmentTable angle;
  AdjustmentTable diurnal;

 private:
  // By channel; empty if no point is usable.
  std::vector<FitValues> cell_mean(const model::ModelState& state,
                                   const std::vector<size_t>& points) const {
    std::vector<FitValues> means;
    rtm::Column column;
    float count = 0;
    for (const size_t point : points) {
      state.fill(point, column);
      const rtm::Sounding sounding(column);
      if (!sounding.usable) continue;
      means.resize(models_.size());
      ++count;
      for (size_t channel = 0; channel < models_.size(); ++channel) {
        FitValues seen{};
        models_[channel].brightness(sounding, views_, seen);
        for (size_t i = 0; i < kFitViews; ++i)
          means[channel][i] += (seen[i] - means[channel][i]) / count;
      }
    }
    return means;
  }

  std::array<rtm::View, kFitViews> views_;
  std::vector<rtm::ChannelModel> models_;
  MonthMeans hours_;
};

class ModelTables : public Step {
 public:
  explicit ModelTables(Context context) : Step(context), archive_(context) {
    table_instruments(context);
  }

  static StepInfo info() {
    return {.name = "model-tables",
            .summary =
                "Makes angle tables from model or reanalysis files, and diurnal tables too if "
                "they are at least three-hourly",
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "model",
            .yields = "table",
            .options = model::archive_options({kInstrumentsOption, kOwnLayersOption})};
  }

  void push(Dataset pointer) override { archive_.add(pointer.text("path")); }

  void finish() override {
    archive_.complete();
    std::vector<ModelTableMaker> makers;
    for (const Instrument* instrument : table_instruments(context()))
      makers.emplace_back(context(), *instrument);
    std::map<int, std::vector<int>> calendar;
    for (const auto& [month, sample] : archive_.months()) calendar[month % 12].push_back(month);
    const auto points = points_of_cells(archive_.grid());
    size_t cycles = 0;
    size_t fewest_hours = SIZE_MAX;
    std::string flat_surface;
    for (const auto& [calendar_month, months] : calendar) {
      bool surface_has_cycle = true;
      for (const int month : months) {
        const model::MonthSample& sample = archive_.months().at(month);
        const std::string flat =
            sample.moments.size() < kFewestHours ? "" : archive_.without_daily_cycle(month);
        if (!flat.empty()) flat_surface = flat;
        // A monthly mean among the hours would count as one of them.
        surface_has_cycle &= flat.empty() && sample.moments.size() >= kFewestHours;
        for (const model::Moment* moment : sample.moments) {
          const model::ModelState state = archive_.read(*moment);
          for (ModelTableMaker& maker : makers)
            maker.add(state, moment->step, points, context().workers());
        }
      }
      const size_t hours = makers.front().hours();
      bool has_cycle = false;
      for (ModelTableMaker& maker : makers)
        has_cycle = maker.fit(calendar_month, surface_has_cycle);
      cycles += has_cycle ? 1 : 0;
      if (has_cycle) fewest_hours = std::min(fewest_hours, hours);
    }
    if (fewest_hours < kHoursForSixHourWave) {
      context().warn(
          fmt::format("{} times of day cannot show the 6-hour wave, so the diurnal table lacks it. "
                      "Hourly or two-hourly fields have it",
                      fewest_hours));
    }
    const char* lacking =
        cycles == 0 ? "no diurnal table is made" : "the diurnal table lacks months";
    if (!flat_surface.empty()) {
      context().warn(fmt::format("{}: {} is not given at the air temperature's times of day",
                                 lacking, flat_surface));
    } else if (cycles < calendar.size()) {
      context().warn(fmt::format("{}: each month needs at least {} evenly spaced times of day",
                                 lacking, kFewestHours));
    }
    for (ModelTableMaker& maker : makers) {
      emit(maker.angle, calendar.size());
      if (cycles > 0) emit(maker.diurnal, cycles);
    }
  }

 private:
  void emit(AdjustmentTable& table, size_t months) const {
    table.origin =
        fmt::format("from model fields of {} to {}", format_month(archive_.months().begin()->first),
                    format_month(archive_.months().rbegin()->first));
    if (months < 12) {
      context().warn(fmt::format(
          "the {} tables hold {} of the 12 months, and will refuse orbits of the others",
          table.kind.name, months));
    }
    Dataset file = table.to_dataset();
    if (!archive_.assumptions().empty()) file.set_text("note_forward", archive_.assumptions());
    context().emit(std::move(file));
  }

  model::ModelArchive archive_;
};

}  // namespace

const mwcdr_step* model_tables_step() { return describe<ModelTables>(); }

}  // namespace mwcdr::tables
