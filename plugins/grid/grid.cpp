#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/directions.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "steps.hpp"
#include "write_grid.hpp"

namespace mwcdr::grid {
namespace {

constexpr size_t kScansAhead = 6;
// A cell is about three views wide and five scans long, so few views need fetch theirs.
constexpr size_t kViewsPerPrefetch = 6;

// A scan that lies in the month.
struct MonthScan {
  size_t row;  // index of its first view
  size_t number;
  int pentad_slot;
  int direction;  // as Swath::ascending
  std::optional<CrossingSample> crossing;
};

// A swath with what all its layers need.
struct PlacedSwath {
  PlacedSwath(const Dataset& data, Period month)
      : dataset(data), swath(data), cells(swath.latitude.size()) {
    find_cells(swath.latitude, swath.longitude, cells);
    const std::vector<int8_t> directions = directions_of(swath);
    scans.reserve(swath.scans);
    const int first_pentad = pentad_of(month.start);
    int64_t day = -1;
    int slot = 0;
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const double time = swath.time[scan];
      const size_t row = scan * swath.views;
      if (!(time >= month.start && time < month.end)) {
        std::fill_n(&cells[row], swath.views, -1);
        continue;
      }
      const auto today = static_cast<int64_t>((time - month.start) / kSecondsPerDay);
      if (std::exchange(day, today) != today) slot = pentad_of(time) - first_pentad;
      const int8_t direction = directions[scan];
      scans.push_back(
          {row, scan, slot, direction,
           direction < 0 ? std::nullopt : crossing_sample(line(row), time, direction == 1)});
    }
  }

  ScanLine line(size_t row) const {
    return {swath.latitude.subspan(row, swath.views), swath.longitude.subspan(row, swath.views)};
  }
  std::span<const int32_t> cells_of(const MonthScan& scan) const {
    return {&cells[scan.row], swath.views};
  }

  const Dataset& dataset;
  Swath swath;
  std::vector<int32_t> cells;  // -1 where a view is not placed, or not in the month
  std::vector<MonthScan> scans;
};

GridProcessing processing_of(const Dataset& dataset, const Swath& swath, const std::string& layer) {
  const Names layers = split(dataset.text("layers"));
  const auto channels = dataset.get<int32_t>("layer_channel", {"layer"});
  const size_t index = std::find(layers.begin(), layers.end(), layer) - layers.begin();
  if (index >= channels.size() || swath.index_of(channels[index]) < 0) {
    throw BadInput(layer + " does not name one of the swath's channels");
  }
  const double hour = dataset.number(names::kReferenceHour);
  return {dataset.text(names::kInstrument),
          dataset.text(names::kMethod),
          {{channels[index], 1}},
          dataset.has(layer + "_weight") ? Branches::kLeftRight : Branches::kAscendingDescending,
          dataset.text(names::kKind, names::kBrightnessTemperature),
          dataset.text(names::kAngleReference, layer),
          std::isnan(hour) ? std::nullopt : std::optional(hour)};
}

std::string in_words(const GridProcessing& processing) {
  return fmt::format("{} channel {} {} temperature, method {}, angle {}, {}", processing.instrument,
                     processing.channels[0].number, processing.kind, processing.method,
                     processing.angle_reference,
                     processing.reference_hour ? fmt::format("hour {}", *processing.reference_hour)
                                               : "no diurnal adjustment");
}

// `half` is the number of views in a half scan, or 0 for a layer of single footprints.
[[gnu::always_inline]] inline void prefetch_cells(const PlacedSwath& placed, size_t index,
                                                  std::span<const float> kelvin, size_t half,
                                                  const LayerSums& sums) {
  if (index >= placed.scans.size()) return;
  const MonthScan& scan = placed.scans[index];
  const std::span<const int32_t> cells = placed.cells_of(scan);
  for (size_t view = index % 4; view < half; view += 4) {
    sums.prefetch(cells[view], 0);
    sums.prefetch(cells[cells.size() - 1 - view], 1);
  }
  for (size_t view = 2 * (index % 3); half == 0 && view < cells.size(); view += kViewsPerPrefetch) {
    if (!std::isnan(kelvin[scan.row + view]))
      sums.prefetch(cells[view], scan.direction == 0 ? 1 : 0);
  }
}

// The diurnal adjustments of the left and the right half scan, as their temperatures have them.
std::array<double, 2> half_scan_adjustments(const ScanValues& scan,
                                            std::span<const double> weights) {
  if (scan.diurnal == nullptr) return {};
  double left = 0;
  double right = 0;
  for (size_t view = 0; view < weights.size(); ++view) {
    left += weights[view] * scan.diurnal[view];
    right += weights[view] * scan.diurnal[scan.cells.size() - 1 - view];
  }
  return {left, right};
}

// Returns the number of scans that gave a value but whose direction is unknown.
size_t add_layer(const PlacedSwath& placed, const std::string& name, LayerMonth& layer) {
  const Dataset& dataset = placed.dataset;
  const Swath& swath = placed.swath;
  const size_t channel = swath.index_of(layer.processing.channels[0].number);
  const auto diurnal =
      dataset.get_optional<float>("diurnal_adjustment", {"channel", "scan", "fov"});
  const auto kelvin = dataset.get<float>(name, {"scan", layer.by_half_scans() ? "side" : "fov"});
  const auto taper = dataset.get_optional<float>(name + "_weight", {"scan", "fov"});
  const std::vector<double> weights = dataset.numbers("view_weights", name);
  const size_t half = weights.size();
  if (layer.by_half_scans() &&
      (taper.empty() || 2 * half > swath.views || kelvin.size() != 2 * swath.scans)) {
    throw BadInput(name + " is not as the layer step makes it");
  }
  size_t undirected = 0;
  for (const MonthScan& scan : placed.scans) {
    const ScanValues values{
        placed.cells_of(scan),
        swath.target_temperature.empty()
            ? kMissing
            : swath.target_temperature[channel * swath.scans + scan.number],
        diurnal.empty() ? nullptr : &diurnal[channel * swath.latitude.size() + scan.row]};
    prefetch_cells(placed, &scan - placed.scans.data() + kScansAhead, kelvin,
                   layer.by_half_scans() ? half : 0, layer.sums);
    layer.sums.enter_pentad(scan.pentad_slot);
    bool added = false;
    if (layer.by_half_scans()) {
      const std::array<double, 2> adjustment = half_scan_adjustments(values, weights);
      for (int side = 0; side < 2; ++side) {
        added |=
            layer.sums.add_half_scan(values, kelvin[2 * scan.number + side], adjustment[side], side,
                                     taper.subspan(scan.row + side * (swath.views - half), half));
      }
    } else if (scan.direction >= 0) {
      added = layer.sums.add_footprints(values, &kelvin[scan.row], 1 - scan.direction);
    } else {
      undirected += std::ranges::any_of(kelvin.subspan(scan.row, swath.views),
                                        [](float value) { return !std::isnan(value); });
    }
    if (!added) continue;
    layer.scans += 1;
    if (scan.crossing) layer.crossing.add(*scan.crossing);
  }
  return undirected;
}

void gather_notes(const Dataset& dataset, LayerMonth& layer) {
  for (const Array& attribute : dataset.attributes()) {
    if (!std::string_view(attribute.name).starts_with("note_")) continue;
    Names& texts = layer.notes[attribute.name];
    const std::string text = dataset.text(attribute.name);
    if (std::count(texts.begin(), texts.end(), text) == 0) texts.push_back(text);
  }
}

class Grid : public Step {
 public:
  using Step::Step;
  static StepInfo info() {
    return {.name = "grid",
            .summary = "Averages each layer into 2.5 degree cells, for each satellite and month",
            .citation = "CDRP-ATBD-0201 Rev. 2, 3.4.1.3",
            .scope = MWCDR_SCOPE_MONTH,
            .flags = MWCDR_STEP_SOME_CHANNELS,
            .accepts = "swath",
            .yields = "grid",
            .required = "layer_channel",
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
            }};
  }

  void push(Dataset dataset) override {
    const std::optional<Period> month = context().month();
    if (!month) throw BadInput("it has no times, or comes after a step that joins the months");
    const PlacedSwath placed(dataset, *month);
    if (placed.scans.empty()) return;
    if (zones_.empty())
      zones_ =
          zones_of(cell_surface(context()).land_fraction, cell_surface(context()).terrain_height);
    platform_ = dataset.text("platform");
    const Names names = split(dataset.text("layers"));
    for (const std::string& name : names)
      check_processing(name, processing_of(dataset, placed.swath, name));
    std::set<int32_t> channels;
    for (const std::string& name : names) {
      LayerMonth& layer = layer_for(placed, name);
      const double before = layer.scans;
      if (const size_t lost = add_layer(placed, name, layer)) {
        context().warn(
            fmt::format("{}: {} scans are left out of {}, since their direction is unknown",
                        dataset.input_name(), lost, name));
      }
      if (layer.scans > before) gather_notes(dataset, layer);
      channels.insert(layer.processing.channels[0].number);
    }
    add_views(placed, channels);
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
      } else if (is_thin && !context().flag("keep-thin")) {
        thin[fmt::format("{} {} has {:.1f} days' worth of scans", platform_, format_month(month),
                         std::floor(days * 10) / 10)]
            .push_back(name);
      } else {
        layer.sums.enter_pentad(-1);
        Dataset grid = make_grid({platform_, name, month}, layer,
                                 views_.at(layer.processing.channels[0].number),
                                 cell_surface(context()).land_fraction);
        grid.set_number("days_of_scans", days);
        context().emit(std::move(grid));
      }
    }
    for (const auto& [reason, names] : thin) {
      context().warn(fmt::format("left out {}: {}, under {}; --keep-thin keeps it", join(names),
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
    return layers_
        .emplace(name,
                 LayerMonth{processing_of(placed.dataset, placed.swath, name), LayerSums(zones_)})
        .first->second;
  }

  void add_views(const PlacedSwath& placed, const std::set<int32_t>& channels) {
    const Swath& swath = placed.swath;
    const std::vector<int32_t> places = ViewSums::find_places(placed.cells, swath.views, zones_);
    for (const int32_t channel : channels) {
      ViewSums& sums = views_.try_emplace(channel, swath.views).first->second;
      if (sums.views != swath.views) throw Error("the number of views changes within the month");
      sums.add(places, swath.plane(swath.index_of(channel)));
    }
  }

  std::string why_empty(const LayerMonth& layer) const {
    if (views_.at(layer.processing.channels[0].number).empty()) {
      return fmt::format("channel {} has no usable value", layer.processing.channels[0].number);
    }
    return layer.by_half_scans()
               ? "it needs whole half scans, out to the edge, and the input has none"
               : "the input has none of its views";
  }

  std::string platform_;
  std::vector<uint8_t> zones_;
  std::map<std::string, LayerMonth> layers_;
  std::map<int32_t, ViewSums> views_;  // by channel
};

}  // namespace

const mwcdr_step* grid_step() { return describe<Grid>(); }

}  // namespace mwcdr::grid
