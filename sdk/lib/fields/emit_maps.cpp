// A field of monthly or yearly maps as a dataset laid out like a record.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/emit_maps.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/units.hpp>
#include <set>

namespace mwcdr {
namespace {

constexpr size_t kValuesInPiece = size_t{1} << 24;
constexpr size_t kMostValuesWhole = size_t{1} << 28;
// K. Anomalies are smaller than this, and the seasons and latitudes spread temperatures further.
constexpr double kLargestAnomalyRms = 3;
constexpr float kLargestReading = 200;  // in a scale such as Celsius; beyond it lie fill values

// Celsius and Fahrenheit serve for temperatures and for their anomalies, which take no offset.
class ToKelvin {
 public:
  ToKelvin(UnitConversion unit, bool is_anomaly) : unit_(unit), is_settled_(is_anomaly) {
    if (is_anomaly) unit_.offset = 0;
    is_settled_ |= unit.offset == 0;
  }

  void convert(std::span<float> values) {
    if (!unit_.changes_values()) return;
    for (float& value : values) {
      const bool is_fill = value <= -99 || value > kLargestReading;
      if (unit_.offset != 0 && is_fill) value = kMissing;
    }
    if (!is_settled_) settle(values);
    for (float& value : values) value = static_cast<float>(unit_(value));
  }

 private:
  void settle(std::span<const float> values) {
    double squares = 0;
    double count = 0;
    for (const float value : values) {
      if (std::isnan(value)) continue;
      squares += static_cast<double>(value) * value;
      ++count;
    }
    is_settled_ = count > 0;
    if (is_settled_ && unit_.factor * std::sqrt(squares / count) < kLargestAnomalyRms)
      unit_.offset = 0;
  }

  UnitConversion unit_;
  bool is_settled_;
};

void add_coordinate(Dataset& maps, const std::string& name, const char* units,
                    const std::vector<double>& values, const std::vector<double>& bounds) {
  maps.set_dimension(name, values.size());
  std::ranges::copy(values, maps.add<double>(name, {name}, units).begin());
  maps.set_text("standard_name", name, name);
  if (bounds.empty() || std::ranges::any_of(bounds, [](double edge) { return std::isnan(edge); }))
    return;
  maps.set_dimension("bounds", 2);
  std::ranges::copy(bounds, maps.add<double>(name + "_bounds", {name, "bounds"}).begin());
  maps.set_text("bounds", name + "_bounds", name);
}

void add_coordinates(Dataset& maps, const MapField& field, const FieldBlock& block) {
  std::vector<double> times;
  std::vector<double> bounds;
  for (const TimeStep& step : std::span(field.times).subspan(block.first_time, block.times)) {
    times.push_back(step.time);
    bounds.insert(bounds.end(), {std::fmin(step.start, step.time), std::fmax(step.end, step.time)});
  }
  const auto is_bounded = [](const TimeStep& step) { return step.length() > 0; };
  if (std::ranges::none_of(field.times, is_bounded)) bounds.clear();
  add_coordinate(maps, "time", kTimeUnits, times, bounds);
  add_coordinate(maps, "latitude", "degrees_north", field.latitude, field.latitude_bounds);
  add_coordinate(maps, "longitude", "degrees_east", field.longitude, {});
}

// Before any value is read, since hourly maps may run to terabytes.
void require_one_step_a_month(const MapField& field) {
  if (field.times.empty()) throw BadInput(field.name + " has no time");
  std::set<int> months;
  for (const TimeStep& step : field.times) {
    if (months.insert(month_of(step.time)).second) continue;
    throw BadInput(format_month(month_of(step.time)) +
                   " has several time steps, and must have one; take means, as with cdo monmean");
  }
}

}  // namespace

bool comes_in_pieces(const Context& context, size_t values) {
  return values > kValuesInPiece && context.wants_variable("piece");
}

void emit_maps(const Context& context, const MapField& field, const Dataset& header) {
  field.require_sound();
  require_one_step_a_month(field);
  const size_t steps = field.times.size();
  const bool in_pieces = comes_in_pieces(context, steps * field.points());
  if (!in_pieces && steps * field.points() > kMostValuesWhole) {
    throw BadInput(fmt::format("{} is over the limit of {} values for these steps", field.name,
                               kMostValuesWhole));
  }
  const size_t stride = in_pieces ? std::max<size_t>(kValuesInPiece / field.points(), 1) : steps;
  const auto unit = field.units.empty() ? UnitConversion() : find_conversion(field.units, "K");
  ToKelvin to_kelvin(unit.value_or(UnitConversion()), field.is_anomaly);
  if (!field.doubt.empty()) context.warn(field.doubt);
  bool is_empty = true;
  for (size_t first = 0; first < steps; first += stride) {
    context.stop_if_cancelled();
    const FieldBlock block{first, std::min(stride, steps - first)};
    Dataset maps = header.clone();
    add_coordinates(maps, field, block);
    const std::span<float> values = maps.add<float>(
        "brightness_temperature", {"time", "latitude", "longitude"}, unit ? "K" : field.units);
    std::ranges::copy(field.read(context.input_path(), block), values.begin());
    is_empty &= std::ranges::all_of(values, [](float value) { return std::isnan(value); });
    if (is_empty && first + stride >= steps) field.blame_valid_range();
    to_kelvin.convert(values);
    if (field.is_anomaly) maps.set_number("is_anomaly", int8_t{1}, "brightness_temperature");
    if (in_pieces) {
      maps.add<int32_t>("piece", {})[0] = static_cast<int32_t>(first / stride);
      maps.add<int32_t>("piece_count", {})[0] = static_cast<int32_t>((steps + stride - 1) / stride);
    }
    context.emit(std::move(maps));
  }
}

}  // namespace mwcdr
