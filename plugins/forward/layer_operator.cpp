// Turns the chosen layers into mixes of views, and runs the fast model once for each channel.
#include "layer_operator.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

namespace mwcdr::forward {

std::vector<Option> layer_options(const std::vector<Option>& others) {
  std::vector<Option> options = {
      {"instrument", MWCDR_OPTION_TEXT, "MSU", "the instrument whose channels and views are used"},
      {"layer", MWCDR_OPTION_TEXT, "all", "the layers, separated by commas"},
      {"method", MWCDR_OPTION_TEXT, "v4", "the method, which sets the views and their weights"},
      {"definitions", MWCDR_OPTION_PATH, "",
       "your own layers, in place of layers/<instrument>.toml"},
      {"to-nadir", MWCDR_OPTION_FLAG, "false",
       "use the nadir view for the layers that records refer to nadir, to compare absolute values; "
       "their anomalies are those of the default, the mean of the views"}};
  options.insert(options.end(), others.begin(), others.end());
  return options;
}

std::vector<ViewMix> chosen_layers(const Context& context) {
  const Instrument& instrument = named_instrument(context, context.text("instrument"));
  const Names wanted = split(upper(context.text("layer")), ", ");
  const bool all = wanted.empty() || wanted == Names{"ALL"};
  std::vector<ViewMix> chosen;
  Names known;
  for (const Layer& layer :
       find_layers(context, instrument.name, find_method(context, context.text("method")),
                   context.text("definitions"))) {
    known.push_back(layer.name);
    if (!all && std::count(wanted.begin(), wanted.end(), layer.name) == 0) continue;
    chosen.push_back(
        {layer.name, layer.channels(),
         rtm::layer_views(instrument, layer, layer.to_nadir && context.flag("to-nadir"))});
  }
  if (known.empty()) throw UsageError("no plugin defines layers for " + instrument.name);
  for (const std::string& name : wanted) {
    if (all || std::count(known.begin(), known.end(), name) > 0) continue;
    throw UsageError(
        fmt::format("{} has no layer {}, only {}", instrument.name, name, join(known)));
  }
  return chosen;
}

LayerOperator::LayerOperator(const Context& context) : layers_(chosen_layers(context)) {
  const Instrument& instrument = named_instrument(context, context.text("instrument"));
  for (size_t layer = 0; layer < layers_.size(); ++layer) {
    for (const auto& [number, weight] : layers_[layer].channels) {
      if (!channels_.contains(number)) {
        channels_.emplace(
            number, ChannelViews{{rtm::find_coefficients(context), instrument.channel(number)}});
      }
      ChannelViews& channel = channels_.at(number);
      for (const rtm::View& view : layers_[layer].views) {
        const auto same = [&](const rtm::View& other) { return other.incidence == view.incidence; };
        const size_t place =
            std::find_if(channel.views.begin(), channel.views.end(), same) - channel.views.begin();
        if (place == channel.views.size()) channel.views.push_back(view);
        channel.terms.push_back({layer, place, weight * view.weight});
      }
    }
  }
}

void LayerOperator::evaluate(const rtm::Column& column, std::span<float> temperatures) const {
  const rtm::Sounding sounding(column);
  std::vector<double> sums(layers_.size());
  std::vector<float> seen;
  for (const auto& [number, channel] : channels_) {
    seen.resize(channel.views.size());
    channel.model.brightness(sounding, channel.views, seen);
    for (const Term& term : channel.terms) sums[term.layer] += term.weight * seen[term.view];
  }
  std::copy(sums.begin(), sums.end(), temperatures.begin());
}

}  // namespace mwcdr::forward
