// Takes in grids one by one, and checks that those of a satellite belong in one series.
#include "input/layer_grids.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>

#include "input/samples.hpp"

namespace mwcdr::merge {
namespace {

bool same_values(const Map& first, const Map& second) {
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [](float a, float b) { return a == b || (std::isnan(a) && std::isnan(b)); });
}

}  // namespace

void LayerGrids::add(const Context& context, const Dataset& grid, bool keep_pentads) {
  const SatelliteGrid view(grid);
  const std::span<const float> own_land = view.land_fraction;
  const auto is_fraction = [](float share) { return share >= 0 && share <= 1; };
  if (!std::ranges::all_of(own_land, is_fraction)) {
    throw BadInput("land_fraction must be from 0 to 1 in each of 72 by 144 cells");
  }
  const Map land = own_land.empty() ? cell_surface(context).land_fraction
                                    : Map(own_land.begin(), own_land.end());
  int impossible = 0;
  std::vector<Sample> samples =
      read_samples(view, read_pentad_means(grid), keep_pentads, land, impossible);
  if (impossible > 0) {
    context.skip(fmt::format("{} brightness temperatures outside {} to {} K are left out",
                             impossible, kColdest, kWarmest));
  }

  if (!own_land.empty() && land_.empty()) land_ = land;
  lands_differ_ = lands_differ_ || (!own_land.empty() && land != land_);
  SatelliteSeries& series =
      satellites_
          .try_emplace(view.platform,
                       SatelliteSeries{view.platform, view.processing.instrument, {}})
          .first->second;
  if (series.channels.empty()) {
    for (const WeightedChannel& channel : view.processing.channels)
      series.channels.push_back(channel.number);
  }
  if (samples.size() == 1) samples[0].days = grid.number(names::kDaysOfScans);
  for (Sample& sample : samples) add_month(grid, series, std::move(sample));
  add_labels(view);
  add_notes(grid);
}

void LayerGrids::add_month(const Dataset& grid, SatelliteSeries& series, Sample sample) {
  const int month = sample.month;
  const auto known = series.months.find(month);
  if (known == series.months.end()) {
    inputs_[{series.platform, month}] = grid.input_name();
    series.months.emplace(month, std::move(sample));
    return;
  }
  const Sample& first = known->second;
  if (first.count == sample.count && same_values(first.temperature, sample.temperature) &&
      same_values(first.target, sample.target) &&
      same_values(Map(1, first.crossing_time), Map(1, sample.crossing_time))) {
    return;
  }
  throw Error(fmt::format("two different {} grids for {} in {}: {} and {}. Remove one",
                          grid.text(names::kLayer), series.platform, format_month(month),
                          inputs_[{series.platform, month}], grid.input_name()));
}

void LayerGrids::add_labels(const SatelliteGrid& grid) {
  const GridProcessing& made = grid.processing;
  for (const auto& [attribute, value] : std::map<std::string, std::string>{
           {names::kInstrument, made.instrument},
           {names::kKind, made.kind},
           {names::kAngleReference, made.angle_reference},
           {names::kReferenceHour,
            made.reference_hour ? fmt::format("{}", *made.reference_hour) : ""},
           {names::kChannels, made.channels.empty() ? "" : channels_in_words(made.channels)},
           {names::kDiurnalTable, grid.diurnal_table},
           {names::kMethod, made.method}}) {
    std::vector<int>& labelled = labels_[attribute][grid.platform][value];
    labelled.insert(labelled.end(), grid.months.begin(), grid.months.end());
  }
}

void LayerGrids::add_notes(const Dataset& grid) {
  for (const Array& attribute : grid.attributes()) {
    if (!names::is_inherited(attribute.name)) continue;
    Names& texts = notes_[attribute.name];
    const std::string text = grid.text(attribute.name);
    if (std::count(texts.begin(), texts.end(), text) == 0) texts.push_back(text);
  }
}

void LayerGrids::check_kinds(MergeLog& log) const {
  for (const char* attribute : {names::kInstrument, names::kKind, names::kAngleReference,
                                names::kReferenceHour, names::kChannels}) {
    for (const auto& [platform, values] : labels_.at(attribute)) {
      if (values.size() < 2) continue;
      Names spells;
      for (const auto& [value, months] : values) {
        spells.push_back((value.empty() ? "not stated" : value) + " in " + format_months(months));
      }
      const std::string text =
          fmt::format("the grids of {} differ in {}: {}. That puts a step in its series", platform,
                      attribute, join(spells, "; "));
      if (values.size() - values.count("") > 1) throw Error(text + ". Make them all one way");
      log.warn("mixed_grids", text + " unless they were made alike");
    }
  }
  for (const auto& [platform, tables] : labels_.at(names::kDiurnalTable)) {
    if (tables.size() - tables.count("") < 2) continue;
    log.warn("mixed_grids", fmt::format("the grids of {} were made with different diurnal tables, "
                                        "which puts a step in its series",
                                        platform));
  }
  check_channels(log);
  std::map<std::string, Names> platforms;  // by kind
  for (const auto& [platform, kinds] : labels_.at(names::kKind)) {
    if (const std::string& kind = kinds.rbegin()->first; !kind.empty())
      platforms[kind].push_back(platform);
  }
  if (platforms.size() < 2) return;
  Names texts;
  for (const auto& [kind, those] : platforms) texts.push_back(kind + " for " + join(those));
  log.note("mixed_grids", "the kinds of temperature differ: " + join(texts, "; ") +
                              ". The offsets take up most of that");
}

void LayerGrids::check_channels(MergeLog& log) const {
  std::map<std::string, std::map<std::string, Names>> platforms;  // by instrument and channels
  for (const auto& [platform, values] : labels_.at(names::kChannels)) {
    const std::string& channels = values.rbegin()->first;
    if (!channels.empty())
      platforms[satellites_.at(platform).instrument][channels].push_back(platform);
  }
  for (const auto& [instrument, by_channels] : platforms) {
    if (by_channels.size() < 2) continue;
    Names texts;
    for (const auto& [channels, those] : by_channels)
      texts.push_back(channels + " for " + join(those));
    log.warn("mixed_grids",
             fmt::format("the {} grids are not of one layer: {}", instrument, join(texts, "; ")));
  }
}

void LayerGrids::check_methods(const Context& context, const std::string& method,
                               MergeLog& log) const {
  const Method& wanted = find_method(context, method);
  const auto grids_alike = [&](const std::string& name) {
    if (name.find('/') != std::string::npos) return false;
    if (!context.has_data("methods/" + name + ".toml")) return false;
    const Method& made = find_method(context, name);
    return made.variants == wanted.variants && made.reference_hour == wanted.reference_hour;
  };
  for (const auto& [platform, values] : labels_.at(names::kMethod)) {
    for (const auto& [name, months] : values) {
      if (name.empty() || grids_alike(name)) continue;
      log.warn("mixed_grids", fmt::format("{} ({}) was gridded by method {}, but is merged by {}",
                                          platform, format_months(months), name, method));
    }
  }
}

Map LayerGrids::land(const Context& context, MergeLog& log) const {
  if (lands_differ_) {
    log.warn("mixed_grids", "the grids differ in land_fraction; the first satellite's is used");
  }
  return land_.empty() ? cell_surface(context).land_fraction : land_;
}

bool LayerGrids::has(const std::string& platform, int month) const {
  return inputs_.contains({platform, month});
}

std::vector<SatelliteSeries> LayerGrids::copy_satellites() const {
  return LayerGrids(*this).take_satellites();
}

std::vector<SatelliteSeries> LayerGrids::take_satellites() {
  std::vector<SatelliteSeries> satellites;
  satellites.reserve(satellites_.size());
  for (auto& [platform, series] : satellites_) satellites.push_back(std::move(series));
  return satellites;
}

}  // namespace mwcdr::merge
