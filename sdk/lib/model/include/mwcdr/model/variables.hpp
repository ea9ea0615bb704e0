// The quantities that radiative transfer needs of a model, and which fields of a file give it.
#pragma once

#include <array>
#include <mwcdr/field_names.hpp>
#include <mwcdr/step.hpp>
#include <mwcdr/units.hpp>

namespace mwcdr::model {

enum Quantity : uint8_t {
  kTemperature,
  kHumidity,
  kPressure,  // of model levels
  kSurfacePressure,
  kSkinTemperature,
  kSurfaceAirTemperature,
  kLandFraction,
  kSeaIceFraction,
  kWindSpeed,
  kQuantities
};

inline bool is_on_levels(Quantity quantity) { return quantity <= kPressure; }

struct QuantityFacts {
  const char* name;       // its section of forward/model_variables.toml
  const char* units;      // in which it is used
  const char* spellings;  // its key in that file's [units]
  float low;              // the values that it can have
  float high;
  float usually_reached;  // somewhere in a field; 0 if no other unit could pass for its own
};

inline constexpr std::array<QuantityFacts, kQuantities> kQuantityFacts = {{
    {"temperature", "K", "kelvin", 100, 400, 0},
    {"humidity", "kg/kg", "kg_per_kg", -0.001F, 0.1F, 0.001F},
    {"pressure", "hPa", "hectopascal", 0, 1200, 0},
    {"surface_pressure", "hPa", "hectopascal", 250, 1200, 0},
    {"skin_temperature", "K", "kelvin", 100, 400, 0},
    {"surface_air_temperature", "K", "kelvin", 100, 400, 0},
    {"land_fraction", "1", "fraction", -0.01F, 1.01F, 0.5F},
    {"sea_ice_fraction", "1", "fraction", -0.01F, 1.01F, 0.5F},
    {"wind_speed", "m/s", "metres_per_second", 0, 60, 0},
}};

struct ModelField {
  Quantity quantity;
  MapField field;
  size_t level;  // of a quantity at one height, its place among the field's levels
};

inline constexpr Option kVariableOption{
    "variable", MWCDR_OPTION_TEXT, "",
    "variables whose names are not known, as temperature=NAME,surface_pressure=NAME"};

// forward/model_variables.toml, and the step's option `variable`.
class ModelVocabulary {
 public:
  explicit ModelVocabulary(const Context& context);

  // The best field of each quantity. Throws NotMyFormat if there is none, and BadInput.
  std::vector<ModelField> find(const std::string& path, std::string* contents = nullptr) const;
  // "surface pressure (sp, ps, ...)"
  std::string describe(Quantity quantity) const;
  // To the units of kQuantityFacts. Throws BadInput.
  UnitConversion conversion(const ModelField& found) const;

 private:
  std::vector<ModelField> best_fields(Quantity quantity, const std::vector<MapField>& fields) const;

  const Settings& file_;
  std::vector<FieldName> names_;  // by Quantity
};

// ECMWF's model levels come with the logarithm of the surface pressure in Pa.
inline bool is_logarithm(const MapField& field) { return field.name == "lnsp"; }

}  // namespace mwcdr::model
