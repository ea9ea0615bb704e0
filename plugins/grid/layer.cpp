#include <fmt/core.h>

#include <cmath>
#include <mwcdr/instrument.hpp>
#include <mwcdr/lanes.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/parallel.hpp>
#include <mwcdr/text.hpp>

#include "steps.hpp"

namespace mwcdr::grid {
namespace {

// Degrees of latitude. Mears and Wentz 2009, 2c.
constexpr float kTaperStart = 50;
constexpr float kTaperEnd = 60;

// `blank` is 0 for the layer's views and NaN for the others; `adjustment` may be empty.
MWCDR_VECTORISED void select_views(std::span<const float> kelvin, std::span<const float> adjustment,
                                   std::span<const float> blank, std::span<float> layer) {
  const size_t views = blank.size();
  for (size_t row = 0; row < layer.size(); row += views) {
    for (size_t done = 0; done < views; done += kLanes) {
      const size_t view = views < kLanes ? 0 : block_start(done, views);
      FloatLanes values, blanks, added{};
      load_lanes(&kelvin[row + view], views, values);
      load_lanes(&blank[view], views, blanks);
      if (!adjustment.empty()) load_lanes(&adjustment[row + view], views, added);
      store_lanes(values + blanks + added, views, &layer[row + view]);
    }
  }
}

// One bad view makes its half scan missing.
void combine_half_scans(std::span<const float> kelvin, size_t views,
                        std::span<const double> weights, std::span<float> halves) {
  for (size_t scan = 0; scan < halves.size() / 2; ++scan) {
    const float* row = &kelvin[scan * views];
    double left = 0;
    double right = 0;
    for (size_t view = 0; view < weights.size(); ++view) {
      left += weights[view] * row[view];
      right += weights[view] * row[views - 1 - view];
    }
    halves[2 * scan] = static_cast<float>(left);
    halves[2 * scan + 1] = static_cast<float>(right);
  }
}

// Near the poles the orbit runs east to west, and the gradient along the equatorward half scan no
// longer cancels between passes. Its views lose their weight with their own latitude.
MWCDR_VECTORISED void taper_weights(std::span<const float> latitude, size_t views, size_t half,
                                    std::span<float> weights) {
  for (size_t row = 0; row < latitude.size(); row += views) {
    const float* north = &latitude[row];
    float* weight = &weights[row];
    // The innermost views, since the outer ones can reach over the pole.
    const bool left = std::abs(north[half - 1]) < std::abs(north[views - half]);
    const size_t tapered = left ? 0 : views - half;
    const size_t whole = left ? views - half : 0;
#pragma omp simd simdlen(8)
    for (size_t view = 0; view < half; ++view) {
      const float share =
          (kTaperEnd - std::abs(north[tapered + view])) * (1 / (kTaperEnd - kTaperStart));
      weight[tapered + view] = share < 0 ? 0 : share > 1 ? 1 : share;
      weight[whole + view] = 1;
    }
  }
}

class MakeLayers : public Step {
 public:
  static StepInfo info() {
    return {.name = "layer",
            .summary = "Combines a swath's views into layer temperatures",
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
    for (const Layer& layer : layers_of(part.platform, part.instrument))
      context().need_channel(layer.channel);
  }

  void push(Dataset dataset) override {
    const Swath swath(dataset);
    const std::string instrument = dataset.text("instrument");
    Names made;
    std::vector<int32_t> channels;
    for (const Layer& layer : layers_of(dataset.text("platform"), instrument)) {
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
    dataset.set_text("method", lower(context().text("method")));
    dataset.set_text("layers", join(made, " "));
    if (made.empty()) throw BadInput("gives none of the layers");
    dataset.remove("layer_channel");
    dataset.set_dimension("layer", made.size());
    std::ranges::copy(
        channels,
        dataset.add<int32_t>("layer_channel", {"layer"}, "1", "channel of each of the layers")
            .begin());
    context().emit(std::move(dataset));
  }

 private:
  std::vector<Layer> layers_of(const std::string& platform, const std::string& instrument) const {
    std::vector<Layer> layers =
        find_layers(context(), instrument, find_method(context(), context().text("method")),
                    context().text("definitions"));
    Names known;
    for (const Layer& layer : layers) known.push_back(layer.name);
    for (const std::string& name : wanted_) {
      if (known.empty() || std::count(known.begin(), known.end(), name) > 0) continue;
      throw UsageError(fmt::format("{} has no layer {}{}; it has {}", instrument, name,
                                   suggestion(name, known), join(known)));
    }
    std::erase_if(layers, [&](const Layer& layer) {
      const auto lacks = [](const Names& names, const std::string& name) {
        return !names.empty() && std::count(names.begin(), names.end(), name) == 0;
      };
      return lacks(wanted_, layer.name) || lacks(layer.platforms, platform);
    });
    return layers;
  }

  static std::string obstacle_to(const Layer& layer, const Dataset& dataset, const Swath& swath) {
    if (swath.index_of(layer.channel) < 0)
      return fmt::format("channel {} is absent", layer.channel);
    const std::string reference = dataset.text("angle_reference");
    if (reference == "nadir" && !layer.to_nadir)
      return "it needs slant views, so use angle:to=nominal";
    if (reference == "nominal" && layer.to_nadir && !dataset.has("nadir_adjustment"))
      return "nadir_adjustment is absent";
    return {};
  }

  static void add_layer(const Layer& layer, Dataset& dataset, const Swath& swath) {
    const std::span<const float> kelvin = swath.plane(swath.index_of(layer.channel));
    if (layer.by_half_scans()) {
      dataset.set_dimension("side", 2);
      combine_half_scans(kelvin, swath.views, layer.weights,
                         dataset.add<float>(layer.name, {"scan", "side"}, "K",
                                            layer.name + " of the left and right half scans"));
      taper_weights(swath.latitude, swath.views, layer.views.size(),
                    dataset.add<float>(layer.name + "_weight", {"scan", "fov"}, "1",
                                       "weight of the half scan at this view's place"));
      dataset.set_numbers("view_weights", layer.weights, layer.name);
    } else {
      std::vector<float> blank(swath.views, kMissing);
      for (const int view : layer.views) blank[view] = 0;
      std::span<const float> adjustment;
      if (layer.to_nadir && dataset.text("angle_reference") == "nominal") {
        adjustment = dataset.get<float>("nadir_adjustment", {"channel", "scan", "fov"})
                         .subspan(swath.index_of(layer.channel) * kelvin.size(), kelvin.size());
      }
      select_views(kelvin, adjustment, blank,
                   dataset.add<float>(layer.name, {"scan", "fov"}, "K", layer.name));
      dataset.set_text("coordinates", "latitude longitude", layer.name);
    }
    const bool adjusted = !dataset.text("angle_reference").empty();
    dataset.set_text("angle_reference",
                     !adjusted        ? "none"
                     : layer.to_nadir ? "nadir"
                                      : "nominal",
                     layer.name);
  }

  Names wanted_;  // empty for all
};

}  // namespace

const mwcdr_step* layer_step() { return describe<MakeLayers>(); }

}  // namespace mwcdr::grid
