// How a dataset or a variable states its layer's channels: `channel` for one, and `channels` with
// `channel_weights` for a weighted sum.
#pragma once

#include <mwcdr/layers.hpp>

namespace mwcdr {

void set_channel_attributes(Dataset& dataset, const ChannelSum& channels,
                            const std::string& variable = {});
// Empty if none are stated. Throws BadInput if a sum is stated wrongly.
ChannelSum stated_channels(const Dataset& dataset, const std::string& variable = {});

}  // namespace mwcdr
