// A model's atmosphere at one time.
#pragma once

#include <mwcdr/model/source.hpp>
#include <mwcdr/rtm/column.hpp>

namespace mwcdr::model {

// A map that the files lack is empty.
struct ModelState {
  struct Level {
    float a = 0;  // hPa; without a map of it, the pressure is a + b * surface pressure
    float b = 0;
    std::array<std::vector<float>, kPressure + 1> maps{};  // by Quantity
  };
  std::map<float, Level, std::greater<>> levels;          // by their usual hPa, from the bottom up
  std::array<std::vector<float>, kQuantities> surface{};  // by Quantity

  // The level with this usual pressure, which is number `index` of a field's.
  Level& level(float pressure, const Levels& of_field, size_t index);
  // Reuses the column's memory. With no surface temperature, the lowest air is carried down.
  void fill(size_t point, rtm::Column& column) const;
};

// From the built-in mask and terrain.
std::vector<float> default_land_fraction(const Context& context, const ModelGrid& grid);
std::vector<float> default_surface_pressure(const Context& context, const ModelGrid& grid);

}  // namespace mwcdr::model
