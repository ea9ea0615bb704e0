// The step `grid`: sums the layers of a satellite-month's swaths, and gives a grid for each.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/channel_attributes.hpp>
#include <mwcdr/findings.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/noise.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "fast/cell_sums.hpp"
#include "layer_channels.hpp"
#include "placed_swath.hpp"
#include "steps.hpp"
#include "write_grid.hpp"

namespace mwcdr::grid {
namespace {

ChannelSum channels_of(const Dataset& dataset, const Swath& swath, const std::string& layer) {
  const Names layers = split(dataset.text(names::kLayers));
  const auto numbers = dataset.get<int32_t>(names::kLayerChannel, {"layer"});
  const size_t index = std::find(layers.begin(), layers.end(), layer) - layers.begin();
  ChannelSum channels = stated_channels(dataset, layer);
  if (channels.empty() && index < numbers.size()) channels = {{numbers[index], 1}};
  const auto is_absent = [&](WeightedChannel channel) {
    return swath.index_of(channel.number) < 0;
  };
  if (channels.empty() || std::ranges::any_of(channels, is_absent))
    throw BadInput(layer + " does not name one of the swath's channels");
  return channels;
}

GridProcessing processing_of(const PlacedSwath& placed, const std::string& layer) {
  const Dataset& dataset = placed.dataset;
  const double hour = dataset.number(names::kReferenceHour);
  return {.instrument = dataset.text(names::kInstrument),
          .method = dataset.text(names::kMethod),
          .channels = channels_of(dataset, placed.swath, layer),
          .branches = dataset.has(taper_variable(layer)) ? Branches::kLeftRight
                                                         : Branches::kAscendingDescending,
          .kind = dataset.text(names::kKind, names::kBrightnessTemperature),
          .angle_reference = dataset.text(names::kAngleReference, layer),
          .reference_hour = std::isnan(hour) ? std::nullopt : std::optional(hour)};
}

std::string in_words(const GridProcessing& made) {
  return fmt::format(
      "{} {} {} temperature{}, method {}, angle {}, {}", made.instrument,
      channels_in_words(made.channels), made.kind,
      made.branches == Branches::kLeftRight ? " by half scans" : "", made.method,
      made.angle_reference,
      made.reference_hour ? fmt::format("hour {}", *made.reference_hour) : "no diurnal adjustment");
}

using AddScan = decltype(&add_scan);

// Returns the number of scans that gave a value but whose direction is unknown.
size_t add_layer(const PlacedSwath& placed, const std::string& name, AddScan add,
                 LayerMonth& month) {
  const Dataset& dataset = placed.dataset;
  const Swath& swath = placed.swath;
  const bool by_half_scans = month.by_half_scans();
  const LayerValues target(swath, month.processing.channels, swath.target_temperature);
  const LayerValues diurnal(
      swath, month.processing.channels,
      dataset.get_optional<float>(names::kDiurnalAdjustment, {"channel", "scan", "fov"}));
  const std::vector<double> weights =
      by_half_scans ? dataset.numbers(kViewWeights, name) : std::vector<double>();
  const LayerSwath layer{
      .views = swath.views,
      .cells = placed.cells,
      .ascending = placed.ascending,
      .kelvin = dataset.get<float>(name, {"scan", by_half_scans ? "side" : "fov"}),
      .target = target.values(),
      .diurnal = diurnal.values(),
      .view_weights = weights,
      .taper = dataset.get_optional<float>(taper_variable(name), {"scan", "fov"})};
  if (by_half_scans && (weights.empty() || 2 * weights.size() > swath.views ||
                        layer.kelvin.size() != 2 * swath.scans)) {
    throw BadInput(name + " is not as the layer step makes it");
  }
  size_t undirected = 0;
  for (const MonthScan& scan : placed.scans) {
    month.sums.enter_pentad(scan.pentad_slot);
    if (add(layer, scan.number, month.sums.cells)) {
      month.scans += 1;
      month.seconds += scan.seconds;
      if (scan.crossing) month.crossing.add(*scan.crossing);
    } else if (!by_half_scans && placed.ascending[scan.number] < 0) {
      undirected +=
          std::ranges::any_of(layer.kelvin.subspan(scan.number * swath.views, swath.views),
                              [](float value) { return !std::isnan(value); });
    }
  }
  return undirected;
}

// The swaths of a month may differ in these, and the grid then lists each value.
void inherit_attributes(const Dataset& swath, LayerMonth& layer) {
  const auto keep = [&](const char* name, const std::string& text) {
    Names& texts = layer.inherited[name];
    if (std::count(texts.begin(), texts.end(), text) == 0) texts.push_back(text);
  };
  const auto or_none = [&](const char* name) {
    const std::string text = swath.text(name);
    return text.empty() ? names::kNone : text;
  };
  for (const Array& attribute : swath.attributes()) {
    const std::string_view name = attribute.name;
    if (names::is_inherited(name) || name == names::kDiurnalTable)
      keep(attribute.name, swath.text(attribute.name));
  }
  keep(names::kViewAngleReference, or_none(names::kAngleReference));
  keep(names::kScanCorrections, or_none(names::kScanCorrections));
}

class Grid : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "grid",
            .summary = "Averages each layer into 2.5 degree cells, for each satellite and month",
            .citation = "CDRP-ATBD-0201 Rev. 2, 3.4.1.3",
            .scope = MWCDR_SCOPE_MONTH,
            .flags = MWCDR_STEP_SOME_CHANNELS | MWCDR_STEP_CHECKS,
            .accepts = "swath",
            .yields = "grid",
            .required = names::kLayerChannel,
            .options = {
                {.name = "keep-thin",
                 .type = MWCDR_OPTION_FLAG,
                 .help = "keep months with too few observations, and merge without the steps that "
                         "they cannot support"},
                {.name = "min-days",
                 .type = MWCDR_OPTION_NUMBER,
                 .default_value = "15",
                 .help = "a month is thin with fewer scans than the instrument makes in this time",
                 .unit = "days"},
                {.name = "plain",
                 .type = MWCDR_OPTION_FLAG,
                 .help = "use the plain functions that define the science, not the fast kernels"},
            }};
  }

  void push(Dataset dataset) override {
    const std::optional<Period> month = context().month();
    if (!month) throw BadInput("it has no times, or comes after a step that joins the months");
    const PlacedSwath placed(dataset, *month);
    if (placed.scans.empty()) return;
    if (bands_.empty()) {
      const CellSurface& surface = cell_surface(context());
      bands_ = bands_of(surface.land_fraction, surface.terrain_height);
    }
    platform_ = dataset.text(names::kPlatform);
    const Names layers = split(dataset.text(names::kLayers));
    for (const std::string& name : layers) check_processing(name, processing_of(placed, name));
    const std::vector<int32_t> places =
        ViewSums::find_places(placed.cells, placed.swath.views, bands_);
    std::set<ChannelSum> channels;
    for (const std::string& name : layers) {
      LayerMonth& layer = layer_for(placed, name);
      const double before = layer.scans;
      if (const size_t lost = add_layer(placed, name, plain_ ? add_scan : fast::add_scan, layer)) {
        context().warn(
            fmt::format("{}: {} scans are left out of {}, since their direction is unknown",
                        dataset.input_name(), lost, name));
        record_finding(context(), {.action = Action::kDrop,
                                   .check = "direction",
                                   .platform = platform_,
                                   .instrument = layer.processing.instrument,
                                   .layers = {name},
                                   .input = dataset.input_name(),
                                   .note = fmt::format("scans of unknown direction: {}", lost)});
      }
      if (layer.scans > before) inherit_attributes(dataset, layer);
      if (channels.insert(layer.processing.channels).second)
        add_channels(placed, places, layer.processing);
    }
  }

  void finish() override {
    std::map<std::string, Names> thin;  // layers, by the reason
    for (auto& [name, layer] : layers_) {
      const int month = month_of(context().month()->start);
      const double days = layer.scans *
                          find_instrument(context(), layer.processing.instrument).scan_period /
                          kSecondsPerDay;
      const bool is_thin = days < context().number("min-days");
      if (layer.scans == 0) {
        context().warn(fmt::format("no {} for {} {}: {}", name, platform_, format_month(month),
                                   why_empty(layer)));
        record_thin(name, layer, why_empty(layer));
      } else if (is_thin && !context().flag("keep-thin")) {
        thin[fmt::format("{} {} has {:.1f} days' worth of scans", platform_, format_month(month),
                         std::floor(days * 10) / 10)]
            .push_back(name);
        record_thin(name, layer,
                    fmt::format("{:.1f} days' worth of scans, under {}", std::floor(days * 10) / 10,
                                context().text("min-days")));
      } else {
        layer.sums.enter_pentad(-1);
        Dataset grid =
            make_grid({platform_, name, month}, layer, views_.at(layer.processing.channels),
                      cell_surface(context()).land_fraction);
        grid.set_number(names::kDaysOfScans, days);
        SatelliteGrid(grid).noise[0] = noises_.at(layer.processing.channels).kelvin();
        context().emit(std::move(grid));
      }
    }
    for (const auto& [reason, layers] : thin) {
      context().warn(fmt::format("left out {}: {}, under {}; --keep-thin keeps it", join(layers),
                                 reason, context().text("min-days")));
    }
  }

 private:
  void check_processing(const std::string& name, const GridProcessing& processing) const {
    const auto earlier = layers_.find(name);
    if (earlier == layers_.end() || earlier->second.processing == processing) return;
    throw BadInput(fmt::format("its {} is {}, but the month so far is {}", name,
                               in_words(processing), in_words(earlier->second.processing)));
  }

  LayerMonth& layer_for(const PlacedSwath& placed, const std::string& name) {
    const auto known = layers_.find(name);
    if (known != layers_.end()) return known->second;
    return layers_.emplace(name, LayerMonth{processing_of(placed, name), LayerSums(bands_)})
        .first->second;
  }

  // Adds a layer's channels to the means by view, and to the measure of their noise.
  void add_channels(const PlacedSwath& placed, std::span<const int32_t> places,
                    const GridProcessing& made) {
    const Swath& swath = placed.swath;
    ViewSums& sums = views_.try_emplace(made.channels, swath.views).first->second;
    if (sums.views != swath.views) throw Error("the number of views changes within the month");
    const LayerValues kelvin(swath, made.channels, swath.temperature);
    (plain_ ? add_views : fast::add_views)(places, kelvin.values(), sums.sums);
    noises_[made.channels].add({kelvin.values(), placed.time, swath.views, swath.views, 1},
                               find_instrument(context(), made.instrument).scan_period);
  }

  void record_thin(const std::string& name, const LayerMonth& layer,
                   const std::string& note) const {
    record_finding(context(), {.action = Action::kDrop,
                               .check = "thin",
                               .platform = platform_,
                               .instrument = layer.processing.instrument,
                               .layers = {name},
                               .period = *context().month(),
                               .whole_months = true,
                               .note = note});
  }

  std::string why_empty(const LayerMonth& layer) const {
    if (views_.at(layer.processing.channels).empty()) {
      return channels_in_words(layer.processing.channels) + " has no usable value";
    }
    return layer.by_half_scans()
               ? "it needs whole half scans, out to the edge, and the input has none"
               : "the input has none of its views";
  }

  bool plain_ = context().flag("plain");
  std::string platform_;
  std::vector<uint8_t> bands_;
  std::map<std::string, LayerMonth> layers_;
  std::map<ChannelSum, ViewSums> views_;
  std::map<ChannelSum, NoiseTally> noises_;
};

}  // namespace

const mwcdr_step* grid_step() { return describe<Grid>(); }

}  // namespace mwcdr::grid
