// Puts the axes of a dataset's maps into the order of Axes.
#pragma once

#include <mwcdr/maps.hpp>

namespace mwcdr {

struct MapLayout {
  // Throws BadInput.
  explicit MapLayout(const Dataset& dataset);

  Axes axes;
  std::vector<size_t> rows;  // where each was in the dataset
  std::vector<size_t> columns;
};

}  // namespace mwcdr
