// Periods of a swath that one layer is to go without, while others keep the same channel.
#pragma once

#include <mwcdr/dataset.hpp>

namespace mwcdr {

struct ExcludedLayer {
  std::string layer;  // in upper case, and without blanks
  double first;       // seconds since 1970 UTC; both are included
  double last;
};

// The step `layer` makes those scans of the layer missing.
void exclude_layer(Dataset& swath, const ExcludedLayer& excluded);
std::vector<ExcludedLayer> excluded_layers(const Dataset& swath);

}  // namespace mwcdr
