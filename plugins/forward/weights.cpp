// Weighting functions in the US standard atmosphere: Mears and Wentz 2009, equation 2.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/names.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>

#include "layer_operator.hpp"
#include "steps.hpp"

namespace mwcdr::forward {
namespace {

// "4-8,11" as views from 0.
std::vector<int> parse_views(const std::string& text, const Instrument& instrument) {
  std::vector<int> views;
  for (const std::string& range : split(text, ", ")) {
    const size_t dash = range.find('-');
    const double first = parse_number(range.substr(0, dash)).value_or(0);
    const double last =
        dash == std::string::npos ? first : parse_number(range.substr(dash + 1)).value_or(0);
    if (first < 1 || last < first || last > instrument.views || first != std::floor(first) ||
        last != std::floor(last)) {
      throw UsageError(fmt::format("\"{}\" is not a view or a range of views from 1 to {}", range,
                                   instrument.views));
    }
    for (int view = static_cast<int>(first); view <= last; ++view) views.push_back(view - 1);
  }
  return views;
}

ViewMix own_mix(const Context& context, const Instrument& instrument) {
  const auto channel = static_cast<int>(context.integer("channel"));
  const auto is_it = [&](const Channel& other) { return other.number == channel; };
  if (std::none_of(instrument.channels.begin(), instrument.channels.end(), is_it)) {
    throw UsageError(fmt::format("{} has no channel {}", instrument.name, channel));
  }
  const std::vector<int> views = parse_views(context.text("views"), instrument);
  const Names weights = split(context.text("view-weights"), ", ");
  if (!weights.empty() && weights.size() != views.size()) {
    throw UsageError(
        fmt::format("there are {} view weights for {} views", weights.size(), views.size()));
  }
  ViewMix mix{fmt::format("channel {}", channel), {{channel, 1}}, {}};
  for (size_t i = 0; i < views.size(); ++i) {
    const auto weight =
        weights.empty() ? 1.0 / static_cast<double>(views.size()) : parse_number(weights[i]);
    if (!weight)
      throw UsageError(fmt::format("the view weight \"{}\" is not a number", weights[i]));
    mix.views.push_back(
        {instrument.nominal_incidence[views[i]], instrument.scan_angle(views[i]), *weight});
  }
  if (views.empty()) mix.views.push_back({0, 0, 1});
  return mix;
}

// Returns each layer's thickness in km, from the one that holds the surface up.
std::vector<double> add_vertical_axis(Dataset& result, const rtm::Sounding& sounding) {
  result.set_dimension("pressure", rtm::kLayers - sounding.bottom);
  const auto pressure = result.add<double>("pressure", {"pressure"}, "hPa", "middle of the layer");
  const auto height = result.add<double>("height", {"pressure"}, "km", "middle of the layer");
  const auto thickness =
      result.add<double>("thickness", {"pressure"}, "km", "thickness of the layer");
  double below = 0;
  for (size_t i = 0; i < pressure.size(); ++i) {
    const size_t layer = sounding.bottom + i;
    const double top = rtm::layer_grid().edge[layer + 1];
    pressure[i] = top + sounding.thickness[layer] / 2;
    thickness[i] =
        0.029271 * sounding.temperature[layer] * std::log1p(sounding.thickness[layer] / top);
    height[i] = below + thickness[i] / 2;
    below += thickness[i];
  }
  return {thickness.begin(), thickness.end()};
}

// The weights and the temperature, each summed over the layer's channels.
std::pair<rtm::Weights, double> layer_weights(const Context& context, const Instrument& instrument,
                                              const ViewMix& layer, const rtm::Column& column) {
  rtm::Weights sum;
  double kelvin = 0;
  for (const auto& [number, share] : layer.channels) {
    const rtm::ChannelModel model(rtm::find_coefficients(context), instrument.channel(number));
    const rtm::Weights weights = model.weights(column, layer.views);
    for (size_t i = 0; i < sum.layers.size(); ++i) sum.layers[i] += share * weights.layers[i];
    sum.skin += share * weights.skin;
    sum.space += share * weights.space;
    kelvin += share * model.mixed_brightness(rtm::Sounding(column), layer.views);
  }
  return {sum, kelvin};
}

class WeightingFunctions : public Step {
 public:
  explicit WeightingFunctions(Context context) : Step(context) { mixes(); }

  static StepInfo info() {
    return {
        .name = "weights",
        .summary = "Gives weighting functions over land and ocean, for layers or any mix of views",
        .citation = "Mears and Wentz 2009, equation 2",
        .kind = MWCDR_KIND_SOURCE,
        .yields = "weights",
        .options = layer_options(
            {{"channel", MWCDR_OPTION_INTEGER, "", "a channel, in place of the layers"},
             {"views", MWCDR_OPTION_TEXT, "", "its views from 1, such as 4-8,11; else nadir"},
             {"view-weights", MWCDR_OPTION_TEXT, "",
              "one for each view; else they are averaged"}})};
  }

  void survey(const Input& /*input*/) override { context().add_part({.content = "weights"}); }

  void decode(const Input& /*input*/, const Part& /*part*/) override {
    const Instrument& instrument = named_instrument(context(), context().text("instrument"));
    const std::vector<ViewMix> layers = mixes();
    rtm::Column column = rtm::standard_atmosphere();
    Dataset result("weights");
    result.set_file_name("weights.nc");
    result.set_text("title", "Weighting functions in the US standard atmosphere");
    result.set_text("instrument", instrument.name);
    const std::vector<double> thickness = add_vertical_axis(result, rtm::Sounding(column));
    const Names surfaces = {"land", "ocean"};
    Names names;
    for (const ViewMix& layer : layers) names.push_back(layer.name);
    result.add_texts("layer_name", "layer", names);
    result.add_texts("surface_name", "surface", surfaces);
    auto per_km =
        result.add<double>("weight", {"layer", "surface", "pressure"}, "km-1", "weight of the air")
            .begin();
    auto skin =
        result.add<double>("surface_weight", {"layer", "surface"}, "1", "weight of the skin")
            .begin();
    auto space =
        result.add<double>("space_weight", {"layer", "surface"}, "1", "weight of reflected space")
            .begin();
    auto seen =
        result.add<double>(names::kBrightnessTemperature, {"layer", "surface"}, "K").begin();

    std::string table = "layer,surface,surface_weight,space_weight,brightness_temperature\n";
    for (const ViewMix& layer : layers) {
      for (const std::string& surface : surfaces) {
        column.land_fraction = surface == "land" ? 1 : 0;
        const auto [weights, kelvin] = layer_weights(context(), instrument, layer, column);
        per_km = std::transform(weights.layers.begin() + rtm::Sounding(column).bottom,
                                weights.layers.end(), thickness.begin(), per_km, std::divides<>());
        *skin++ = weights.skin;
        *space++ = weights.space;
        *seen = kelvin;
        table += fmt::format("{},{},{:.4f},{:.4f},{:.2f}\n", csv_text(layer.name), surface,
                             weights.skin, weights.space, *seen++);
      }
    }
    context().print(table);
    context().emit(std::move(result));
  }

 private:
  std::vector<ViewMix> mixes() const {
    if (!context().text("channel").empty()) {
      return {own_mix(context(), named_instrument(context(), context().text("instrument")))};
    }
    if (!context().text("views").empty() || !context().text("view-weights").empty()) {
      throw UsageError("views and view-weights need a channel");
    }
    return chosen_layers(context());
  }
};

}  // namespace

const mwcdr_step* weights_step() { return describe<WeightingFunctions>(); }

}  // namespace mwcdr::forward
