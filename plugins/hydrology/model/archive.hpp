// All the weather model's fields in a file, folder or bundle, by quantity and time.
#pragma once

#include <map>
#include <mwcdr/context.hpp>
#include <mwcdr/field_names.hpp>
#include <mwcdr/units.hpp>

namespace mwcdr::hydrology {

// In the order of hydrology/model_fields.toml.
enum Quantity { kSkin, kEastWind, kNorthWind, kModelWater };
inline constexpr std::array kQuantities = {"surface_temperature", "eastward_wind", "northward_wind",
                                           "precipitable_water"};

// Evenly spaced: rows in either direction, and columns eastward.
struct ModelAxis {
  double first;
  double step;
  int count;
};

struct ModelField {
  ModelAxis rows;  // latitude
  ModelAxis columns;
  std::vector<float> values;
};

struct ModelArchive {
  using Degrees = std::shared_ptr<const std::vector<double>>;

  struct Source {
    std::string file;
    std::string version;  // of the file
    Quantity quantity;
    MapField field;  // without its coordinates, which thousands of files share
    Degrees latitude;
    Degrees longitude;
    FieldMatch match;
    UnitConversion unit;
  };
  struct Entry {
    const Source* source;
    size_t step;

    const TimeStep& when() const { return source->field.times[step]; }
  };

  // Of the step's options `path` and `variable`. The files are indexed once, and again only if any
  // has changed.
  static std::shared_ptr<const ModelArchive> open(const Context& context, const Settings& names);

  // A text that differs for any other fields from `start` to `end`.
  std::string describe(double start, double end) const;

  std::vector<std::unique_ptr<const Source>> sources;
  // Of two fields for one time, that with the surer name, and then the shorter forecast.
  std::array<std::map<double, Entry>, kQuantities.size()> fields;
  std::vector<std::pair<std::string, std::string>> problems;  // file and cause
  std::string first_contents;                                 // what one file holds, for a message
};

// Throws BadInput, naming the file, if its values are outside the quantity's range.
ModelField read_field(const Context& context, const ModelArchive::Entry& entry,
                      const Settings& names);

}  // namespace mwcdr::hydrology
