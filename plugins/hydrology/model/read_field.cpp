// Reads one of the weather model's fields onto evenly spaced axes.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/files.hpp>

#include "model/archive.hpp"

namespace mwcdr::hydrology {
namespace {

ModelAxis regular_axis(std::vector<double> degrees, const char* name) {
  if (degrees.size() < 2) throw BadInput(fmt::format("it has only one {}", name));
  for (size_t i = 1; i < degrees.size(); ++i)  // a region may run over 0 or 180 degrees
    degrees[i] += 360 * std::nearbyint((degrees[i - 1] - degrees[i]) / 360);
  const ModelAxis axis{degrees.front(),
                       (degrees.back() - degrees.front()) / static_cast<double>(degrees.size() - 1),
                       static_cast<int>(degrees.size())};
  for (int i = 0; i < axis.count; ++i) {
    // Loose enough for a Gaussian grid.
    if (!(std::abs(degrees[i] - axis.first - i * axis.step) < 0.1 * std::abs(axis.step)))
      throw BadInput(fmt::format("its {}s are not evenly spaced", name));
  }
  return axis;
}

void turn_eastward(ModelField& field) {
  ModelAxis& columns = field.columns;
  if (columns.step > 0) return;
  columns = {columns.first + (columns.count - 1) * columns.step, -columns.step, columns.count};
  for (auto row = field.values.begin(); row != field.values.end(); row += columns.count)
    std::reverse(row, row + columns.count);
}

}  // namespace

ModelField read_field(const Context& context, const ModelArchive::Entry& entry,
                      const Settings& names) try {
  const ModelArchive::Source& source = *entry.source;
  MapField stored = source.field;
  stored.latitude = *source.latitude;
  stored.longitude = *source.longitude;
  ModelField field{
      regular_axis(stored.latitude, "latitude"), regular_axis(stored.longitude, "longitude"),
      stored.read(PlainFile(context, source.file).path(), {entry.step, 1, source.match.level, 1})};
  turn_eastward(field);
  const std::vector<double> range = names[kQuantities[source.quantity]]["range"].numbers();
  for (float& value : field.values) {
    value = static_cast<float>(source.unit(value));
    if (value < range.at(0) || value > range.at(1)) {
      throw BadInput(fmt::format("its {} has the value {}, outside {} to {}",
                                 kQuantities[source.quantity], value, range[0], range[1]));
    }
  }
  return field;
} catch (const BadInput& error) {
  throw BadInput(
      fmt::format("the model file {} is unusable: {}", entry.source->file, error.what()));
}

}  // namespace mwcdr::hydrology
