// A field of monthly or yearly maps as a dataset laid out like a record.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/emit_maps.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/units.hpp>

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

// The header for one piece: a variable that runs along time is cut to the piece's steps.
Dataset header_for(const Dataset& header, const FieldBlock& block) {
  Dataset piece;
  piece.copy_attributes(header);
  for (const Array& whole : header.variables()) {
    const Names axes = whole.dimension_names();
    const int64_t time = std::ranges::find(axes, "time") - axes.begin();
    if (time == whole.rank) {
      piece.copy_variable(header, whole.name);
      continue;
    }
    size_t rows = 1;
    size_t step_bytes = element_size(whole.type);
    for (int64_t i = 0; i < whole.rank; ++i) {
      piece.set_dimension(axes[i], i == time ? block.times : whole.shape[i]);
      if (i != time) (i < time ? rows : step_bytes) *= whole.shape[i];
    }
    auto* into = static_cast<char*>(piece.add_array(whole.name, whole.type, axes).data);
    for (size_t row = 0; row < rows; ++row) {
      const size_t first = (row * whole.shape[time] + block.first_time) * step_bytes;
      into =
          std::copy_n(static_cast<const char*>(whole.data) + first, block.times * step_bytes, into);
    }
    piece.copy_attributes(header, whole.name);
  }
  return piece;
}

}  // namespace

bool comes_in_pieces(const Context& context, size_t values) {
  return values > kValuesInPiece && context.wants_variable("piece");
}

void emit_maps(const Context& context, const MapField& field, const Dataset& header) {
  field.require_sound();
  if (field.times.empty()) throw BadInput(field.name + " has no time");
  require_one_step_each(field.times);  // before any value is read: hourly maps may run to terabytes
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
    Dataset maps = header_for(header, block);
    add_coordinates(maps, field, block);
    const std::span<float> values = Record::add_to(maps, unit ? "K" : field.units).values;
    std::ranges::copy(field.read(context.input_path(), block), values.begin());
    is_empty &= std::ranges::all_of(values, [](float value) { return std::isnan(value); });
    if (is_empty && first + stride >= steps) field.blame_valid_range();
    to_kelvin.convert(values);
    if (!field.long_name.empty())
      maps.set_text("long_name", field.long_name, names::kBrightnessTemperature);
    if (field.is_anomaly) maps.set_number("is_anomaly", int8_t{1}, names::kBrightnessTemperature);
    if (in_pieces) {
      maps.add<int32_t>("piece", {})[0] = static_cast<int32_t>(first / stride);
      maps.add<int32_t>("piece_count", {})[0] = static_cast<int32_t>((steps + stride - 1) / stride);
    }
    context.emit(std::move(maps));
  }
}

}  // namespace mwcdr
