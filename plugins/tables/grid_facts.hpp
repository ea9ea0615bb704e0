// What the steps that fit to satellite grids need to know of one.
#pragma once

#include <mwcdr/instrument.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/step.hpp>

namespace mwcdr::tables {

inline constexpr Option kGridLayersOption{
    "definitions", MWCDR_OPTION_PATH, "",
    "layer definitions, for your own grids that do not state their channel"};

struct GridChannel {
  int number;
  bool by_half_scans;
};

// As the grid states it, or else by the definition of its layer. Throws BadInput for a sum of
// channels, since each channel has its own tables and offsets.
inline GridChannel channel_of(const Context& context, const SatelliteGrid& grid) {
  GridProcessing made = grid.processing;
  if (made.channels.empty() || made.branches == Branches::kUnstated) {
    for (const Layer& layer :
         find_layers(context, made.instrument, Method{}, context.text("definitions"))) {
      if (layer.name != grid.layer) continue;
      if (made.channels.empty()) made.channels = layer.channels();
      if (made.branches == Branches::kUnstated && layer.by_half_scans())
        made.branches = Branches::kLeftRight;
    }
  }
  if (made.channels.empty()) {
    throw BadInput("it does not state its channel, and no plugin defines the layer " + grid.layer +
                   " for " + made.instrument + "; give --layer-definitions");
  }
  if (!is_one_channel(made.channels))
    throw BadInput(grid.layer + " is a sum of channels, and this fit is made for each channel");
  return {made.channels[0].number, made.branches == Branches::kLeftRight};
}

// The weight of a difference between the means of two samples: the inverse of its variance.
inline double weight_of_difference(double first_count, double second_count) {
  return first_count > 0 && second_count > 0
             ? first_count * second_count / (first_count + second_count)
             : 0;
}

}  // namespace mwcdr::tables
