// What the steps that fit to satellite grids need to know of one.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/layers.hpp>

namespace mwcdr::tables {

inline Layer layer_of(const Context& context, const Dataset& grid) {
  for (const Layer& layer : find_layers(context, grid.text("instrument"), Method{})) {
    if (layer.name == grid.text("layer")) return layer;
  }
  throw BadInput("no plugin defines the layer " + grid.text("layer") + " for " +
                 grid.text("instrument"));
}

// The weight of a difference between the means of two samples: the inverse of its variance.
inline double weight_of_difference(double first_count, double second_count) {
  return first_count > 0 && second_count > 0
             ? first_count * second_count / (first_count + second_count)
             : 0;
}

}  // namespace mwcdr::tables
