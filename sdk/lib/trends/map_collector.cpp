// Gathers a record's maps from datasets, and finds what their time steps stand for.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/map_series.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/scratch_file.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "map_layout.hpp"

namespace mwcdr {
namespace {

constexpr const char* kMaps = names::kBrightnessTemperature;
constexpr double kMeanMonth = 30.44 * kSecondsPerDay;

// For fill values that the file does not declare.
bool is_plausible(float value, bool in_kelvin) {
  if (in_kelvin) return is_temperature_or_anomaly(value);
  return std::abs(value) < 1e19F && value != -999 && value != -9999;
}

std::vector<TimeStep> time_steps(const Dataset& dataset) {
  const std::vector<double> times = dataset.variable("time").numbers();
  const std::string name = dataset.text("bounds", "time");
  std::vector<double> bounds;
  if (!name.empty() && dataset.has(name)) bounds = dataset.variable(name).numbers();
  if (bounds.size() != 2 * times.size()) bounds.assign(2 * times.size(), kMissing);
  std::vector<TimeStep> steps;
  for (size_t i = 0; i < times.size(); ++i) {
    if (!is_valid_time(times[i])) throw BadInput("a time is missing or impossible");
    steps.push_back({std::round(times[i]), kMissing, bounds[2 * i], bounds[2 * i + 1]});
  }
  return steps;
}

// NaN unless most steps have bounds.
double usual_length(std::span<const TimeStep> steps) {
  std::vector<double> lengths;
  for (const TimeStep& step : steps)
    lengths.push_back(is_valid_time(step.start) ? std::fmax(step.length(), 0) : 0);
  std::ranges::sort(lengths);
  return !lengths.empty() && lengths[lengths.size() / 2] > 0 ? lengths[lengths.size() / 2]
                                                             : kMissing;
}

// In months; 0 for one step.
int spacing_of(std::span<const TimeStep> steps) {
  int spacing = 0;
  for (const TimeStep& step : steps)
    spacing = std::gcd(spacing, month_of(step.time) - month_of(steps[0].time));
  return spacing;
}

// Its start, middle or end, as opposed to a date that marks a month.
bool marks_a_year(double time) {
  const int day = date_of(time).day_of_year;
  return day == 1 || (day >= 166 && day <= 184) || day >= 365;
}

}  // namespace

MapPeriod MapPeriod::of(std::span<const TimeStep> steps) {
  const int spacing = spacing_of(steps);
  const double length = usual_length(steps) / kMeanMonth;
  if (std::isnan(length)) {
    if (spacing > 0 && spacing % 12 == 0)
      return marks_a_year(steps[0].time) ? MapPeriod{12, true} : MapPeriod();
    return {steps.size() >= 4 ? spacing : 1};
  }
  // CDO's bounds of a mean run from the middle of its first month to the middle of its last.
  if (length < 1.5) return {};
  const double apart = std::abs(steps.back().time - steps.front().time) / kMeanMonth /
                       static_cast<double>(steps.size() - 1);
  if (steps.size() > 2 && length > 1.5 * apart)
    return {static_cast<int>(std::lround(length)), false, true};
  if (length < 10.5 || length > 12.5) return {std::max(2, static_cast<int>(std::lround(length)))};
  const auto starts_in_january = [](const TimeStep& step) {
    return is_valid_time(step.start) && month_of(step.start + kSecondsPerDay) % 12 == 0;
  };
  return {12, 2 * std::ranges::count_if(steps, starts_in_january) > std::ssize(steps)};
}

std::string MapPeriod::text() const {
  if (is_calendar_year) return "means over calendar years";
  if (is_running) return fmt::format("running means over {} months", months);
  return months == 1 ? "monthly means" : fmt::format("means over {} months", months);
}

struct MapCollector::Store {
  explicit Store(const Dataset& first)
      : layout(first), units(printable(first.text("units", kMaps))) {
    // Any other spelling of kelvin has been made this by the decoder.
    if (units.empty() || same_name(units, "kelvin")) units = "K";
    if (first.has("piece")) file.emplace();
  }

  void add(const Dataset& dataset) {
    const auto stored = Record(dataset).values;
    const std::vector<TimeStep> added = time_steps(dataset);
    const size_t width = dataset.variable("longitude").count;
    const size_t cells = dataset.variable("latitude").count * width;
    if (stored.size() != added.size() * cells || layout.rows.size() * layout.columns.size() > cells)
      throw BadInput("its axes do not match its maps");
    steps.insert(steps.end(), added.begin(), added.end());
    const bool in_kelvin = units == "K";
    memory.reserve(layout.axes.cells() * (file ? 1 : added.size()));
    for (size_t i = 0; i < added.size(); ++i) {
      for (const size_t row : layout.rows) {
        for (const size_t column : layout.columns) {
          const float value = stored[i * cells + row * width + column];
          memory.push_back(is_plausible(value, in_kelvin) ? value : kMissing);
          implausible +=
              !std::isnan(value) && std::isnan(memory.back()) && value > 0 && value < 1e10F ? 1 : 0;
          warm += memory.back() > kLeastKelvin ? 1 : 0;
          small += memory.back() < kLeastKelvin && value != 0 ? 1 : 0;
        }
      }
      if (!file) continue;
      file->append(std::as_bytes(std::span(memory)));
      memory.clear();
    }
    ++pieces;
  }

  void read(int month, size_t first_row, std::span<float> rows) const {
    const auto slot = slots.find(month);
    if (slot == slots.end()) return static_cast<void>(std::ranges::fill(rows, kMissing));
    const size_t start = slot->second * layout.axes.cells() + first_row * layout.columns.size();
    if (file) file->read(start * sizeof(float), std::as_writable_bytes(rows));
    if (!file) std::copy_n(&memory[start], rows.size(), rows.begin());
    if (units != "K" || warm == 0) return;
    // Among temperatures a zero is a fill value, and among anomalies a temperature is.
    for (float& value : rows) value = (value > kLeastKelvin) == is_kelvin() ? value : kMissing;
  }

  bool is_kelvin() const { return warm > small; }

  MapLayout layout;
  std::string units;
  std::optional<ScratchFile> file;
  std::vector<float> memory;
  std::vector<TimeStep> steps;
  std::map<int, size_t> slots;  // the step of each month
  int32_t pieces = 0;
  size_t warm = 0;
  size_t small = 0;
  size_t implausible = 0;  // and unlike a fill value
};

std::optional<MapSeries> MapCollector::add(const Dataset& dataset) {
  const bool in_pieces = dataset.has("piece");
  const int32_t piece = in_pieces ? dataset.get<int32_t>("piece", {})[0] : 0;
  if (piece == 0) store_ = std::make_shared<Store>(dataset);
  if (!store_ || piece != store_->pieces) throw BadInput("a piece of its maps is lacking");
  store_->add(dataset);
  if (in_pieces && store_->pieces < dataset.get<int32_t>("piece_count", {})[0]) return std::nullopt;
  return finish(dataset);
}

MapSeries MapCollector::finish(const Dataset& last_piece) {
  const std::shared_ptr<Store> store = std::move(store_);
  if (store->steps.empty()) throw BadInput("holds no month");
  if (store->implausible > 0 && store->warm + store->small == 0)
    throw BadInput("its values are neither temperatures in K nor anomalies; are its units right?");
  const MapPeriod period = by_month_ ? MapPeriod() : MapPeriod::of(store->steps);
  const double usual = usual_length(store->steps);
  Names part_periods;
  std::vector<TimeStep> whole_periods;
  for (size_t i = 0; i < store->steps.size(); ++i) {
    const TimeStep& step = store->steps[i];
    const int month = month_of(step.time);
    if (step.length() > 1.5 * std::max(usual, kMeanMonth)) {
      throw BadInput(
          fmt::format("its map of {} is a mean over {:.0f} days, and the others over {:.0f}",
                      format_month(month), step.length() / kSecondsPerDay, usual / kSecondsPerDay));
    }
    if (usual > kMeanMonth / 2 && step.length() < std::max(usual / 2, usual - 0.7 * kMeanMonth)) {
      part_periods.push_back(format_month(month));
    } else {
      whole_periods.push_back(step);
      store->slots.emplace(month - month % period.step(), i);
    }
  }
  require_one_step_each(whole_periods, period.step());
  remark_ = part_periods.empty()
                ? ""
                : "left out, as means over less time than the others: " + join(part_periods);
  const bool stated_anomaly =
      last_piece.content() == "anomalies" || last_piece.number("is_anomaly", kMaps) == 1;
  return {store->layout.axes,
          {store->slots.begin()->first, store->slots.rbegin()->first + period.step() - 1},
          [store](int month, size_t first_row, std::span<float> rows) {
            store->read(month, first_row, rows);
          },
          period,
          store->units,
          std::isnan(usual) && store->steps.size() > 1 && spacing_of(store->steps) % 12 == 0,
          store->units == "K" ? store->is_kelvin() : !stated_anomaly};
}

}  // namespace mwcdr
