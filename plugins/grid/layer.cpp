// The step `layer`: adds each layer's temperatures to a swath.
#include <fmt/core.h>

#include <mwcdr/channel_attributes.hpp>
#include <mwcdr/excluded_layers.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/text.hpp>

#include "layer_channels.hpp"
#include "steps.hpp"

namespace mwcdr::grid {
namespace {

// The step that has adjusted the swath but not this channel; "" if there is none.
std::string step_that_passed_over(const Dataset& dataset, int channel) {
  for (const auto& [step, attribute] :
       {std::pair{"angle", names::kAngleChannels}, {"diurnal", names::kDiurnalChannels}}) {
    const std::vector<double> adjusted = dataset.numbers(attribute);
    if (!adjusted.empty() && std::ranges::count(adjusted, channel) == 0) return step;
  }
  return {};
}

// Why the swath cannot give the layer; "" if it can.
std::string obstacle_to(const Layer& layer, const Dataset& dataset, const Swath& swath) {
  for (const WeightedChannel& channel : layer.channels()) {
    if (swath.index_of(channel.number) < 0)
      return fmt::format("channel {} is absent", channel.number);
    if (const std::string step = step_that_passed_over(dataset, channel.number); !step.empty()) {
      return fmt::format("{} did not adjust channel {}; give it the same definitions", step,
                         channel.number);
    }
  }
  const std::string reference = dataset.text(names::kAngleReference);
  if (reference == names::kNadir && !layer.to_nadir)
    return "it needs slant views, so use angle:to=nominal";
  if (reference == names::kNominal && layer.to_nadir && !dataset.has(names::kNadirAdjustment))
    return "nadir_adjustment is absent";
  return {};
}

void add_half_scan_layer(const Layer& layer, std::span<const float> kelvin, Dataset& dataset,
                         const Swath& swath) {
  dataset.set_dimension("side", 2);
  const auto halves = dataset.add<float>(layer.name, {"scan", "side"}, "K",
                                         layer.name + " of the left and right half scans");
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const auto [left, right] =
        half_scans(kelvin.subspan(scan * swath.views, swath.views), layer.weights);
    halves[2 * scan] = static_cast<float>(left);
    halves[2 * scan + 1] = static_cast<float>(right);
  }
  taper_half_scans(swath.latitude, swath.views, layer.views.size(),
                   dataset.add<float>(taper_variable(layer.name), {"scan", "fov"}, "1",
                                      "weight of the half scan at this view's place"));
  dataset.set_numbers(kViewWeights, layer.weights, layer.name);
}

void add_footprint_layer(const Layer& layer, std::span<const float> kelvin, Dataset& dataset,
                         const Swath& swath) {
  std::span<const float> still_to_add;
  if (layer.to_nadir && dataset.text(names::kAngleReference) == names::kNominal)
    still_to_add = dataset.get<float>(names::kNadirAdjustment, {"channel", "scan", "fov"});
  const LayerValues adjustment(swath, layer.channels(), still_to_add);
  select_views(kelvin, adjustment.values(), swath.views, layer.views,
               dataset.add<float>(layer.name, {"scan", "fov"}, "K", layer.name));
  dataset.set_text("coordinates", "latitude longitude", layer.name);
}

void blank_excluded_scans(const std::string& layer, const Dataset& dataset, const Swath& swath) {
  for (const ExcludedLayer& excluded : excluded_layers(dataset)) {
    if (excluded.layer != layer) continue;
    const std::span<float> kelvin = dataset.variable(layer).span<float>();
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const size_t width = kelvin.size() / swath.scans;
      if (swath.time[scan] >= excluded.first && swath.time[scan] <= excluded.last)
        std::fill_n(&kelvin[scan * width], width, kMissing);
    }
  }
}

void add_layer(const Layer& layer, Dataset& dataset, const Swath& swath) {
  const LayerValues kelvin(swath, layer.channels(), swath.temperature);
  if (layer.by_half_scans()) {
    add_half_scan_layer(layer, kelvin.values(), dataset, swath);
  } else {
    add_footprint_layer(layer, kelvin.values(), dataset, swath);
  }
  blank_excluded_scans(layer.name, dataset, swath);
  const char* reference = layer.to_nadir ? names::kNadir : names::kNominal;
  const bool adjusted = !dataset.text(names::kAngleReference).empty();
  dataset.set_text(names::kAngleReference, adjusted ? reference : names::kNone, layer.name);
  set_channel_attributes(dataset, layer.channel_sum, layer.name);
}

class MakeLayers : public Step {
 public:
  static StepInfo info() {
    return {.name = "layer",
            .summary = "Combines a swath's channels and views into layer temperatures",
            .citation = "CDRP-ATBD-0201 Rev. 2, 2.2; Mears and Wentz 2009",
            .flags = MWCDR_STEP_FINAL | MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .optional = "brightness_temperature latitude nadir_adjustment",
            .produced = "layer_channel TLT TMT TTS TLS",
            .options = {
                {.name = "layer", .default_value = "all", .help = "layers, such as TMT or TMT,TLS"},
                {.name = "method",
                 .default_value = "v4",
                 .help = "v4, v3.2, v3.0, v2.1 or joint: sets the views, TLT weights, reference "
                         "hour and merge"},
                {.name = "definitions",
                 .type = MWCDR_OPTION_PATH,
                 .help = "your own layers, in place of layers/<instrument>.toml"},
            }};
  }

  explicit MakeLayers(Context context)
      : Step(context), wanted_(split(upper(context.text("layer")), ", +")) {
    if (wanted_ == Names{"ALL"}) wanted_.clear();
    find_method(context, context.text("method"));
  }

  void needs(const Part& part) override {
    for (const Layer& layer : layers_of(part.platform, part.instrument)) {
      for (const WeightedChannel& channel : layer.channels())
        context().need_channel(channel.number);
    }
  }

  void push(Dataset dataset) override {
    const Swath swath(dataset);
    const std::string instrument = dataset.text(names::kInstrument);
    warn_of_unknown_layers(dataset, instrument);
    Names made;
    std::vector<int32_t> channels;
    for (const Layer& layer : layers_of(dataset.text(names::kPlatform), instrument)) {
      if (std::ssize(swath.latitude) !=
          find_instrument(context(), instrument).views * std::ssize(swath.time)) {
        throw BadInput(fmt::format("has {} views, which is not the number that {} has", swath.views,
                                   instrument));
      }
      const std::string obstacle = obstacle_to(layer, dataset, swath);
      if (obstacle.empty()) {
        add_layer(layer, dataset, swath);
        made.push_back(layer.name);
        channels.push_back(layer.channel);
      } else if (wanted_.empty()) {
        context().warn(
            fmt::format("no {} from {}: {}", layer.name, dataset.input_name(), obstacle));
      } else {
        throw BadInput(fmt::format("cannot give {}: {}", layer.name, obstacle));
      }
    }
    dataset.set_text(names::kMethod, lower(context().text("method")));
    dataset.set_text(names::kLayers, join(made, " "));
    if (made.empty()) throw BadInput("gives none of the layers");
    dataset.remove(names::kLayerChannel);
    dataset.set_dimension("layer", made.size());
    std::ranges::copy(channels,
                      dataset
                          .add<int32_t>(names::kLayerChannel, {"layer"}, "1",
                                        "channel of each of the layers; 0 for a sum of several")
                          .begin());
    context().emit(std::move(dataset));
  }

 private:
  std::vector<Layer> defined_layers(const std::string& instrument) const {
    return find_layers(context(), instrument, find_method(context(), context().text("method")),
                       context().text("definitions"));
  }

  // A misspelt layer would make its row of bad periods pass unseen.
  void warn_of_unknown_layers(const Dataset& dataset, const std::string& instrument) const {
    for (const ExcludedLayer& excluded : excluded_layers(dataset)) {
      if (std::ranges::count(defined_layers(instrument), excluded.layer, &Layer::name) > 0)
        continue;
      context().warn(fmt::format("a bad period is for the layer {}, which {} does not have",
                                 in_quotes(excluded.layer), instrument));
    }
  }

  std::vector<Layer> layers_of(const std::string& platform, const std::string& instrument) const {
    std::vector<Layer> layers = defined_layers(instrument);
    Names known;
    for (const Layer& layer : layers) known.push_back(layer.name);
    for (const std::string& name : wanted_) {
      if (known.empty() || std::count(known.begin(), known.end(), name) > 0) continue;
      throw UsageError(fmt::format("{} has no layer {}{}; it has {}", instrument, name,
                                   suggestion(name, known), join(known)));
    }
    std::erase_if(layers, [&](const Layer& layer) {
      const auto lacks = [](const Names& allowed, const std::string& name) {
        return !allowed.empty() && std::count(allowed.begin(), allowed.end(), name) == 0;
      };
      return lacks(wanted_, layer.name) || lacks(layer.platforms, platform);
    });
    return layers;
  }

  Names wanted_;  // empty for all
};

}  // namespace

const mwcdr_step* layer_step() { return describe<MakeLayers>(); }

}  // namespace mwcdr::grid
