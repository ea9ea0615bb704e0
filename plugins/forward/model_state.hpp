#pragma once

#include <mwcdr/rtm/column.hpp>

#include "model_variables.hpp"

namespace mwcdr::forward {

// A model's atmosphere at one time. A map that the files lack is empty.
struct ModelState {
  struct Level {
    std::vector<float> temperature;
    std::vector<float> humidity;
  };
  std::map<float, Level, std::greater<>> levels;          // by hPa, from the bottom up
  std::array<std::vector<float>, kQuantities> surface{};  // by Quantity

  // Reuses the column's memory. With no surface temperature, the lowest air is carried down.
  void fill(size_t point, rtm::Column& column) const;
};

// From the built-in mask and terrain.
std::vector<float> default_land_fraction(const Context& context, const ModelGrid& grid);
std::vector<float> default_surface_pressure(const Context& context, const ModelGrid& grid);

}  // namespace mwcdr::forward
