// What the steps `layer` and `grid` share: a layer's values in a swath's arrays by channel.
#pragma once

#include <mwcdr/layers.hpp>
#include <mwcdr/swath.hpp>

#include "science/layer_values.hpp"

namespace mwcdr::grid {

// A half-scan layer has this attribute on its variable, and the variable below beside it.
inline constexpr const char* kViewWeights = "view_weights";
inline std::string taper_variable(const std::string& layer) { return layer + "_weight"; }

// The weighted sum over a layer's channels, which the swath must have, of an array whose first
// dimension is the channel. Empty if that is. One channel's values are not copied.
class LayerValues {
 public:
  LayerValues(const Swath& swath, const ChannelSum& channels, std::span<const float> by_channel) {
    const size_t size = by_channel.size() / swath.channel.size();
    std::vector<WeightedValues> terms;
    for (const auto& [number, weight] : channels)
      terms.push_back({weight, by_channel.subspan(swath.index_of(number) * size, size)});
    if (is_one_channel(channels)) {
      only_ = terms[0].values;
    } else {
      sum_ = sum_of_channels(terms);
    }
  }

  std::span<const float> values() const& { return sum_.empty() ? only_ : sum_; }
  std::span<const float> values() const&& = delete;

 private:
  std::span<const float> only_;
  std::vector<float> sum_;
};

}  // namespace mwcdr::grid
