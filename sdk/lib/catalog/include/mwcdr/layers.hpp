// How each instrument's views make a layer, under each method.
#pragma once

#include <mwcdr/context.hpp>

namespace mwcdr {

// What methods/<name>.toml says of gridding.
struct Method {
  std::string name;
  Names variants;         // of the layer definitions
  double reference_hour;  // local time to which the diurnal adjustment refers
};

// Throws UsageError if there is no such method.
const Method& find_method(const Context& context, const std::string& name);

// One table of layers/<instrument>.toml.
struct Layer {
  std::string name;
  int channel;
  bool to_nadir;  // else each view is referred to its nominal angle
  // Counted from 0. For a half-scan layer, the left half from the edge inward.
  std::vector<int> views;
  // Only for a half-scan layer: one for each of `views`, mirrored on the right.
  std::vector<double> weights;
  Names platforms;  // that have this layer; empty for all

  bool by_half_scans() const { return !weights.empty(); }
};

// The instrument's layers; none if no plugin defines any. `file` replaces the usual definitions.
std::vector<Layer> find_layers(const Context& context, const std::string& instrument,
                               const Method& method, const std::string& file = {});

}  // namespace mwcdr
