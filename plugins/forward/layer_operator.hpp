// The forward operator: from a column of the atmosphere to the temperature of each layer.
#pragma once

#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/step.hpp>

namespace mwcdr::forward {

// The options instrument, layer, method, definitions and to-nadir, and then `others`.
std::vector<Option> layer_options(const std::vector<Option>& others = {});

struct ViewMix {
  std::string name;
  ChannelSum channels;
  std::vector<rtm::View> views;
};

// The layers that those options choose.
std::vector<ViewMix> chosen_layers(const Context& context);

// Works out several layers at once. Those that share a channel share its views.
class LayerOperator {
 public:
  explicit LayerOperator(const Context& context);

  const std::vector<ViewMix>& layers() const { return layers_; }
  // One temperature for each layer. Any number of threads may call it.
  void evaluate(const rtm::Column& column, std::span<float> temperatures) const;

 private:
  struct Term {
    size_t layer;
    size_t view;
    double weight;
  };
  struct ChannelViews {
    rtm::ChannelModel model;
    std::vector<rtm::View> views{};
    std::vector<Term> terms{};
  };

  std::vector<ViewMix> layers_;
  std::map<int, ChannelViews> channels_;
};

}  // namespace mwcdr::forward
