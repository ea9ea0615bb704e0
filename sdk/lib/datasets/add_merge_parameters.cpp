// Writes what a merge found into a record or a parameters file.
#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <mwcdr/text.hpp>

#include "merge_variables.hpp"

namespace mwcdr {
namespace merge_variables {
namespace {

template <class T = float, class Item = double, class Value = std::identity>
void add(Dataset& dataset, const Numbers& variable, const std::vector<Item>& items,
         const Value& value = {}) {
  if (variable.axes.size() == 1) dataset.set_dimension(variable.axes[0], items.size());
  const std::span<T> values =
      dataset.add<T>(variable.name, variable.axes, variable.units, variable.long_name);
  if (values.size() != items.size()) throw Error(variable.name + " has the wrong number of values");
  for (size_t i = 0; i < items.size(); ++i)
    values[i] = static_cast<T>(std::invoke(value, items[i]));
}

template <class Item, class Text = std::identity>
void add(Dataset& dataset, const Texts& variable, const std::vector<Item>& items,
         const Text& text = {}) {
  Names texts;
  for (const Item& item : items) texts.push_back(std::invoke(text, item));
  dataset.add_texts(variable.name, variable.axis, texts);
}

void add_satellites(Dataset& dataset, const MergeParameters& parameters) {
  add(dataset, kSatellites, parameters.satellites);
  add(dataset, kInstruments, parameters.instruments);
  add(dataset, kFamilies, parameters.families);
  add<int8_t>(dataset, kUsed, parameters.used);
  add(dataset, kCrossingTime, parameters.crossing_time);
  add(dataset, kNoise, parameters.noise);
  add(dataset, kDays, parameters.days);
  add<int32_t>(dataset, kChannels, parameters.channels);
  add(dataset, kFamilyTrend, parameters.family_trend);
  add(dataset, errors_of(kFamilyTrend), parameters.family_trend_error);
  add(dataset, kMeanTarget, parameters.mean_target);
  add(dataset, kDrift, parameters.drift);
  add(dataset, errors_of(kDrift), parameters.drift_error);
  if (parameters.left_out.empty()) return;
  add(dataset, kLeftOutSatellite, parameters.left_out, &LeftOutMonth::satellite);
  add(dataset, kLeftOutReason, parameters.left_out, &LeftOutMonth::reason);
  add<double>(dataset, kLeftOutTime, parameters.left_out, &LeftOutMonth::time);
}

void add_differences(Dataset& dataset, const MergeParameters& parameters) {
  add(dataset, kStages, parameters.stages, &DifferenceStage::name);
  add<double>(dataset, kOverlapTime, parameters.overlaps, &Overlap::time);
  add<int32_t>(dataset, kOverlapFirst, parameters.overlaps, &Overlap::first);
  add<int32_t>(dataset, kOverlapSecond, parameters.overlaps, &Overlap::second);
  std::vector<double> zonal;
  std::vector<double> mean;
  for (const DifferenceStage& stage : parameters.stages) {
    zonal.insert(zonal.end(), stage.zonal.begin(), stage.zonal.end());
    mean.insert(mean.end(), stage.mean.begin(), stage.mean.end());
  }
  add(dataset, kZonalDifference, zonal);
  add(dataset, kMeanDifference, mean);
}

void add_trend(Dataset& dataset, const MergeTrend& trend) {
  if (std::isnan(trend.trend)) return;
  dataset.set_number(kTrend, trend.trend);
  dataset.set_text(kTrendRegion, trend.region);
  dataset.set_text("trend_units", "K/decade");
  if (std::isnan(trend.spread)) return;
  dataset.set_number(kTrendSpread, trend.spread);
  dataset.set_numbers<double>(kTrendInterval, {trend.interval[0], trend.interval[1]});
  add<double>(dataset, kDrawTrends, trend.draws);
  add(dataset, kSources, trend.sources);
  add(dataset, kShares, trend.shares);
}

void add_regions(Dataset& dataset, const std::vector<StatedTrend>& regions) {
  add(dataset, kRegions, regions, &StatedTrend::region);
  add(dataset, kRegionSurfaces, regions, &StatedTrend::surface);
  add<double>(dataset, kRegionTrend, regions, &StatedTrend::trend);
  add<double>(dataset, errors_of(kRegionTrend), regions, &StatedTrend::spread);
  add<double>(dataset, kRegionLow, regions, &StatedTrend::low);
  add<double>(dataset, kRegionHigh, regions, &StatedTrend::high);
}

void add_term(Dataset& dataset, const FittedTerm& term) {
  const Numbers coefficients = coefficients_of(term);
  const auto is_named = [](const std::string& name) {
    return [&name](const Array& dimension) { return name == dimension.name; };
  };
  for (const std::string& name : {term.variable, errors_of(coefficients).name}) {
    if (!dataset.has(name) && std::ranges::none_of(dataset.dimensions(), is_named(name))) continue;
    throw Error(fmt::format("the term {} cannot have the variable {}: that name is taken",
                            term.name, name));
  }
  if (!term.columns.empty()) add(dataset, columns_of(term), term.columns);
  add(dataset, coefficients, term.values);
  add(dataset, errors_of(coefficients), term.errors);
  dataset.set_text(kTermName, term.name, term.variable);
  dataset.set_text(kTermLabel, term.label, term.variable);
  dataset.set_text(kTermPlugin, term.plugin, term.variable);
  if (!term.amplitude.empty())
    dataset.set_text(kTermAmplitude, join(term.amplitude, " "), term.variable);
}

void add_all(Dataset& dataset, const MergeParameters& parameters) {
  add_satellites(dataset, parameters);
  if (!parameters.overlaps.empty()) add_differences(dataset, parameters);
  add_trend(dataset, parameters.trend);
  if (!std::isnan(parameters.trend.trend)) add_regions(dataset, parameters.regions);
  if (!parameters.pentad_times.empty()) {
    add<double>(dataset, kPentadTime, parameters.pentad_times);
    add(dataset, kPentadOceanMean, parameters.pentad_ocean_means);
  }
  add(dataset, kSurfaces, Names{"ocean", "land"});
  for (const FittedTerm& term : parameters.terms) add_term(dataset, term);
}

}  // namespace
}  // namespace merge_variables

void add_merge_parameters(Dataset& dataset, const MergeParameters& parameters) {
  merge_variables::add_all(dataset, parameters);
}

}  // namespace mwcdr
