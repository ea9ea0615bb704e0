// Maps of swaths, level 2 files and gridded products, with the footprints painted as boxes.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

#include "html.hpp"
#include "sections.hpp"

namespace mwcdr::report {
namespace {

// Footprints as boxes that reach half way to their neighbours in the scan.
class Footprints {
 public:
  Footprints(const Array& latitude, const Array& longitude)
      : latitude_(latitude.numbers()), longitude_(longitude.numbers()) {
    if (latitude.rank != 2 || latitude.count != longitude.count)
      throw BadInput("its positions are not by scan and view");
    const size_t views = latitude.shape[1];
    for (size_t i = 0; i < latitude_.size(); ++i) {
      const size_t next = i % views + 1 < views ? i + 1 : i - std::min<size_t>(1, views - 1);
      const double shrink = std::max(0.02, std::cos(latitude_[i] * kPi / 180));
      const double apart =
          std::hypot(latitude_[next] - latitude_[i],
                     shrink * std::remainder(longitude_[next] - longitude_[i], 360));
      half_height_.push_back(apart < 5 ? 0.55 * apart : 0);
      half_width_.push_back(half_height_.back() / shrink);
    }
  }

  void paint(Raster& raster, std::span<const float> values) const {
    for (size_t i = 0; i < std::min(values.size(), latitude_.size()); ++i) {
      raster.paint(latitude_[i], longitude_[i], half_height_[i], half_width_[i], values[i]);
    }
  }

 private:
  std::vector<double> latitude_, longitude_, half_height_, half_width_;
};

std::string product_name(const Dataset& dataset, const std::string& variable) {
  const std::string name = variable.substr(variable.rfind('/') + 1);
  const std::string long_name = dataset.text("long_name", variable);
  return long_name.empty() ? name : fmt::format("{} ({})", long_name, name);
}

// Of a level 2 file, whose names end with the antenna if there are several.
Array position(const Dataset& dataset, const std::string& axis) {
  for (const Array& variable : dataset.variables()) {
    if (std::string_view(variable.name).starts_with("Geolocation_Time_Fields/" + axis))
      return variable;
  }
  throw BadInput("there is no " + axis);
}

}  // namespace

Raster& Mosaics::Group::raster(const std::string& name, const std::string& units) {
  for (Product& product : products) {
    if (product.name == name) return product.raster;
  }
  const bool is_amount =
      units == "%" || units.starts_with("mm") || units.starts_with("cm") || units.starts_with("kg");
  products.push_back({name, units == "1" || units.empty() ? "no unit" : units,
                      is_amount ? Palette::kAmount : Palette::kSequential});
  return products.back().raster;
}

void Mosaics::add_swath(const Dataset& dataset, Group& group) {
  const Swath swath(dataset);
  const Footprints footprints(dataset.variable("latitude"), dataset.variable("longitude"));
  for (size_t i = 0; i < swath.channel.size(); ++i) {
    const std::string name = fmt::format("Channel {}, {:.5g} GHz, {} temperature", swath.channel[i],
                                         swath.frequency[i], temperature_kind(dataset));
    footprints.paint(group.raster(name, "K"), swath.plane(i));
  }
  for (const Array& variable : dataset.variables()) {
    const std::string units = dataset.text("units", variable.name);
    if (variable.type != MWCDR_FLOAT32 || variable.dimension_names() != Names{"scan", "fov"} ||
        units.starts_with("degree"))
      continue;
    footprints.paint(group.raster(product_name(dataset, variable.name), units),
                     variable.span<float>());
  }
}

void Mosaics::add_level2(const Context& context, const Dataset& dataset, Group& group) {
  const Footprints footprints(position(dataset, "latitude"), position(dataset, "longitude"));
  const Table& products = context.table("analysis/hydrology.csv", Table::read);
  for (size_t row = 0; row < products.rows(); ++row) {
    const std::string name = "Data_Fields/" + products.text(row, "product");
    if (!dataset.has(name)) continue;
    const double scale = products.number(row, "stored_per_unit");
    std::vector<float> values;
    // In either profile, codes and fill values are negative.
    for (const double stored : dataset.variable(name).numbers())
      values.push_back(stored < 0 ? kMissing : static_cast<float>(stored / scale));
    footprints.paint(group.raster(product_name(dataset, name), products.text(row, "units")),
                     values);
  }
}

void Mosaics::add_gridded(const Dataset& dataset, Group& group) {
  const Axes axes{dataset.variable("latitude").numbers(), dataset.variable("longitude").numbers()};
  const bool is_layer = dataset.content() == "grid";
  for (const Array& variable : dataset.variables()) {
    const std::string name = variable.name;
    if (variable.type != MWCDR_FLOAT32 || variable.rank != 4 || variable.count == 0 ||
        static_cast<size_t>(variable.shape[2] * variable.shape[3]) != axes.cells() ||
        (is_layer ? name != names::kBrightnessTemperature : name.ends_with("_std"))) {
      continue;
    }
    Raster& raster = is_layer
                         ? group.raster(layer_of(dataset) + " brightness temperature", "K")
                         : group.raster(product_name(dataset, name), dataset.text("units", name));
    for (int64_t map = 0; map < variable.shape[0] * variable.shape[1]; ++map) {
      const bool combines_nodes = (map + 1) % variable.shape[1] == 0;
      if (is_layer || combines_nodes)
        raster.paint(axes, variable.span<float>().subspan(map * axes.cells(), axes.cells()));
    }
  }
}

void Mosaics::add(const Context& context, const Dataset& dataset) {
  const std::string content = dataset.content();
  const auto first_word = [&](const char* name) {
    return dataset.text(name).substr(0, dataset.text(name).find(" > "));
  };
  Group& group = groups_[fmt::format(
      "{} {} {}", first_word("platform"), first_word("instrument"),
      content.starts_with("level") ? "level " + content.substr(5) : content + "s")];
  if (content == "swath") {
    add_swath(dataset, group);
  } else if (content == "level2") {
    add_level2(context, dataset, group);
  } else {
    add_gridded(dataset, group);
  }
  if (group.files++ == 0) group.provenance = provenance(dataset);
  for (const double time : dataset.numbers("mwcdr_span")) {
    if (!is_valid_time(time)) continue;
    const int month = month_of(time);
    group.months = {group.months.empty() ? month : std::min(group.months.first, month),
                    std::max(group.months.last, month)};
  }
}

std::vector<Section> Mosaics::take_sections() {
  std::vector<Section> sections;
  for (const auto& [title, files] : groups_) {
    std::string figures;
    Names empty;
    for (const Product& product : files.products) {
      const std::string map = map_html(product.raster, product.palette, product.units);
      if (map.empty()) empty.push_back(product.name);
      if (!map.empty()) figures += figure(product.name, "", map);
    }
    std::string text =
        files.files == 1
            ? "One file"
            : fmt::format("The mean of {} files, with the provenance of the first", files.files);
    if (!files.months.empty())
      text += ", " + (files.months.first == files.months.last ? format_month(files.months.first)
                                                              : files.months.text());
    text += ". Grey is missing.";
    if (!empty.empty()) text += " No values: " + join(empty, "; ") + ".";
    sections.push_back({title, element("p", text) + group("figures", figures) + files.provenance});
  }
  groups_.clear();
  return sections;
}

}  // namespace mwcdr::report
