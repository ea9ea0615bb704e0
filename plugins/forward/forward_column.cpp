// The forward operator for columns that a C or Fortran program holds in memory.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/units.hpp>
#include <numeric>

#include "layer_operator.hpp"
#include "steps.hpp"

namespace mwcdr::forward {
namespace {

// A variable that has `width` values for each column, or one set for them all.
class ColumnValues {
 public:
  ColumnValues(const Dataset& data, const char* name, const char* units, size_t columns,
               size_t width)
      : width_(width) {
    if (!data.has(name)) return;
    const std::string stated = data.text("units", name);
    const auto unit = stated.empty() ? UnitConversion() : find_conversion(stated, units);
    if (!unit) throw BadInput(fmt::format("{} must be in {}, not in \"{}\"", name, units, stated));
    values_ = data.variable(name).numbers();
    std::ranges::transform(values_, values_.begin(), *unit);
    if (values_.size() != width && values_.size() != columns * width) {
      throw BadInput(fmt::format("{} has {} values, where {} or {} are needed", name,
                                 values_.size(), width, columns * width));
    }
  }

  float at(size_t column, size_t level = 0, float fallback = kMissing) const {
    if (values_.empty()) return fallback;
    return static_cast<float>(values_[(values_.size() == width_ ? 0 : column * width_) + level]);
  }

 private:
  size_t width_;
  std::vector<double> values_;
};

void check_column(const rtm::Column& column, size_t index) {
  const auto check = [&](const char* name, float value, float low, float high) {
    if (!(value < low || value > high)) return;
    throw BadInput(
        fmt::format("{} of column {} is {:g}, outside {:g} to {:g}; are its units right?", name,
                    index + 1, value, low, high));
  };
  check("surface_pressure", column.surface_pressure, 250, 1200);
  check("skin_temperature", column.skin_temperature, 100, 400);
  check("surface_air_temperature", column.air_temperature, 100, 400);
  check("land_fraction", column.land_fraction, 0, 1);
  check("wind_speed", column.wind, 0, 60);
  for (const float value : column.pressure) check("pressure", value, 1e-9F, 1200);
  for (const float value : column.temperature) check("temperature", value, 100, 2000);
  for (const float value : column.humidity) check("specific_humidity", value, -0.001F, 0.1F);
}

class ForwardColumn : public Step {
 public:
  explicit ForwardColumn(Context context) : Step(context) { chosen_layers(context); }

  static StepInfo info() {
    return {
        .name = "forward-column",
        .summary = "Adds the layer temperatures of model columns, each as a variable of its name",
        .accepts = "columns",
        .required = "pressure temperature surface_pressure skin_temperature land_fraction",
        .optional = "specific_humidity surface_air_temperature wind_speed",
        .options = layer_options()};
  }

  void push(Dataset data) override {
    Names axes = data.variable("temperature").dimension_names();
    if (axes.empty() || axes.back() != "level" || data.dimension("level") == 0) {
      throw BadInput("the last dimension of temperature must be level");
    }
    axes.pop_back();
    if (!layers_) layers_ = std::make_unique<LayerOperator>(context());
    std::vector<std::span<float>> results;
    for (const ViewMix& layer : layers_->layers()) {
      results.push_back(
          data.add<float>(layer.name, axes, "K", layer.name + " brightness temperature"));
    }
    evaluate(data, results);
    if (!data.has("specific_humidity")) {
      data.set_text("note_forward",
                    "no humidity: assumed 70 % at the surface, with a scale height of 1.5 km");
    }
    context().emit(std::move(data));
  }

 private:
  void evaluate(const Dataset& data, const std::vector<std::span<float>>& results) const {
    const size_t count = results[0].size();
    const size_t levels = data.dimension("level");
    const ColumnValues pressure(data, "pressure", "hPa", count, levels);
    const ColumnValues temperature(data, "temperature", "K", count, levels);
    const ColumnValues humidity(data, "specific_humidity", "kg/kg", count, levels);
    const ColumnValues surface(data, "surface_pressure", "hPa", count, 1);
    const ColumnValues skin(data, "skin_temperature", "K", count, 1);
    const ColumnValues air(data, "surface_air_temperature", "K", count, 1);
    const ColumnValues land(data, "land_fraction", "1", count, 1);
    const ColumnValues wind(data, "wind_speed", "m/s", count, 1);
    std::vector<size_t> order(levels);
    std::vector<float> seen(results.size());
    for (size_t i = 0; i < count; ++i) {
      rtm::Column column{.surface_pressure = surface.at(i),
                         .skin_temperature = skin.at(i),
                         .air_temperature = air.at(i),
                         .land_fraction = land.at(i),
                         .wind = wind.at(i, 0, rtm::Column().wind)};
      std::iota(order.begin(), order.end(), 0);
      const auto known = std::remove_if(order.begin(), order.end(), [&](size_t level) {
        return std::isnan(pressure.at(i, level));
      });
      std::sort(order.begin(), known,
                [&](size_t a, size_t b) { return pressure.at(i, a) > pressure.at(i, b); });
      for (auto level = order.begin(); level != known; ++level) {
        column.pressure.push_back(pressure.at(i, *level));
        column.temperature.push_back(temperature.at(i, *level));
        column.humidity.push_back(humidity.at(i, *level));
      }
      check_column(column, i);
      layers_->evaluate(column, seen);
      for (size_t layer = 0; layer < seen.size(); ++layer) results[layer][i] = seen[layer];
    }
  }

  std::unique_ptr<LayerOperator> layers_;
};

}  // namespace

const mwcdr_step* forward_column_step() { return describe<ForwardColumn>(); }

}  // namespace mwcdr::forward
