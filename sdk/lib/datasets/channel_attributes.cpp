// Writes and reads the attributes that state a layer's channels.
#include <cmath>
#include <mwcdr/channel_attributes.hpp>
#include <mwcdr/names.hpp>

namespace mwcdr {
namespace {

bool is_channel_number(double value) {
  return value >= 0 && value < 1e4 && value == std::floor(value);
}

}  // namespace

void set_channel_attributes(Dataset& dataset, const ChannelSum& channels,
                            const std::string& variable) {
  if (channels.empty()) return;
  if (is_one_channel(channels))
    return dataset.set_number(names::kChannel, channels[0].number, variable);
  std::vector<int32_t> numbers;
  std::vector<double> weights;
  for (const auto& [number, weight] : channels) {
    numbers.push_back(number);
    weights.push_back(weight);
  }
  dataset.set_numbers(names::kChannels, numbers, variable);
  dataset.set_numbers(names::kChannelWeights, weights, variable);
}

ChannelSum stated_channels(const Dataset& dataset, const std::string& variable) {
  const std::vector<double> weights = dataset.numbers(names::kChannelWeights, variable);
  if (weights.empty()) {
    const double number = dataset.number(names::kChannel, variable);
    return is_channel_number(number) ? ChannelSum{{static_cast<int32_t>(number), 1}} : ChannelSum();
  }
  const std::vector<double> numbers = dataset.numbers(names::kChannels, variable);
  if (numbers.size() != weights.size() || !std::ranges::all_of(numbers, is_channel_number) ||
      !std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); })) {
    throw BadInput("the attributes channels and channel_weights must give one weight a channel");
  }
  ChannelSum channels;
  for (size_t i = 0; i < numbers.size(); ++i)
    channels.push_back({static_cast<int32_t>(numbers[i]), weights[i]});
  return channels;
}

}  // namespace mwcdr
