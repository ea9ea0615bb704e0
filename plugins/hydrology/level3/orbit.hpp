// A level 2 dataset of either profile, as level 3 reads it.
#pragma once

#include <mwcdr/dataset.hpp>

#include "science/products.hpp"

namespace mwcdr::hydrology {

struct Level2Orbit {
  // Moves any status back into its product, in place.
  explicit Level2Orbit(const Dataset& file);

  std::string platform;
  std::string instrument;
  std::string water_method;
  size_t views;
  std::vector<double> time;  // seconds since 1970; NaN if missing
  std::span<int8_t> southbound;
  std::span<float> latitude;
  std::span<float> longitude;
  std::vector<Product> products;
  std::array<std::span<Stored>, kProducts.size()>
      stored;  // by Product, with codes; empty if absent
};

}  // namespace mwcdr::hydrology
