// Lays out the maps of a record, and finds them again.
#include <mwcdr/record.hpp>

namespace mwcdr {

Dataset make_record_axes(const std::string& content, const std::string& layer,
                         const std::vector<int>& months) {
  Dataset dataset(content);
  dataset.set_text(names::kLayer, layer);
  add_month_coordinate(dataset, months);
  add_cell_coordinates(dataset);
  return dataset;
}

Record::Record(const Dataset& data)
    : layer(data.text(names::kLayer)),
      cells(data.dimension("latitude") * data.dimension("longitude")),
      values(data.get<float>(names::kBrightnessTemperature, kRecordAxes)) {}

Record Record::add_to(Dataset& data, std::string_view units, std::string_view long_name) {
  data.add<float>(names::kBrightnessTemperature, kRecordAxes, units, long_name);
  return Record(data);
}

}  // namespace mwcdr
