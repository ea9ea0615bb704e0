// How each instrument's channels and views make a layer, under each method.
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

struct WeightedChannel {
  bool operator==(const WeightedChannel&) const = default;
  bool operator<(const WeightedChannel& other) const {
    return std::pair(number, weight) < std::pair(other.number, other.weight);
  }

  int32_t number;  // the instrument's own
  double weight;
};

// What a layer takes of each footprint: the sum of each weight times that channel's temperature.
using ChannelSum = std::vector<WeightedChannel>;

inline bool is_one_channel(const ChannelSum& sum) { return sum.size() == 1 && sum[0].weight == 1; }
// "channel 2", or "1.1 x channel 2 - 0.1 x channel 4".
std::string channels_in_words(const ChannelSum& sum);

// One table of layers/<instrument>.toml.
struct Layer {
  std::string name;
  int channel;    // 0, which no instrument has, for a sum of several: see channels()
  bool to_nadir;  // else each view is referred to its nominal angle
  // Counted from 0. For a half-scan layer, the left half from the edge inward.
  std::vector<int> views;
  // Only for a half-scan layer: one for each of `views`, mirrored on the right.
  std::vector<double> weights;
  Names platforms;           // that have this layer; empty for all
  ChannelSum channel_sum{};  // only for a layer of several channels

  ChannelSum channels() const {
    return channel_sum.empty() ? ChannelSum{{channel, 1}} : channel_sum;
  }
  bool by_half_scans() const { return !weights.empty(); }
};

// The instrument's layers; none if no plugin defines any. `file` replaces the usual definitions:
// it is one instrument's, or a folder with an <INSTRUMENT>.toml for each.
std::vector<Layer> find_layers(const Context& context, const std::string& instrument,
                               const Method& method, const std::string& file = {});

}  // namespace mwcdr
