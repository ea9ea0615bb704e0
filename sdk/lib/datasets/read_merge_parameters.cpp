// Reads back what a merge found, from a file of any release, whatever its user has cut from it.
#include <cmath>
#include <mwcdr/text.hpp>

#include "merge_variables.hpp"

namespace mwcdr {
namespace merge_variables {
namespace {

// 0 if it lacks a dimension.
size_t size_of(const Dataset& dataset, const Names& axes) {
  size_t size = 1;
  for (const std::string& axis : axes) {
    size_t length = 0;
    for (const Array& dimension : dataset.dimensions()) {
      if (axis == dimension.name) length = static_cast<size_t>(dimension.count);
    }
    size *= length;
  }
  return size;
}

bool has(const Dataset& dataset, const Numbers& variable) {
  return dataset.has(variable.name) &&
         dataset.variable(variable.name).dimension_names() == variable.axes;
}

std::vector<double> read(const Dataset& dataset, const Numbers& variable) {
  if (has(dataset, variable)) return dataset.variable(variable.name).numbers();
  std::vector<double> missing(size_of(dataset, variable.axes), kMissing);
  return missing;
}

Names read(const Dataset& dataset, const Texts& variable) {
  const bool is_list = dataset.has(variable.name) && dataset.variable(variable.name).rank == 2;
  Names texts = is_list ? dataset.texts(variable.name) : Names();
  texts.resize(size_of(dataset, {variable.axis}));
  return texts;
}

// Files of release 0.1 do not mark the variables of their terms.
std::vector<FittedTerm> stated_terms(const Dataset& dataset) {
  std::vector<FittedTerm> terms;
  for (const Array& variable : dataset.variables()) {
    const auto text = [&](const char* attribute) { return dataset.text(attribute, variable.name); };
    if (text(kTermName).empty()) continue;
    terms.push_back({.name = text(kTermName),
                     .variable = variable.name,
                     .label = text(kTermLabel),
                     .plugin = text(kTermPlugin),
                     .amplitude = split(text(kTermAmplitude))});
  }
  if (!terms.empty()) return terms;
  return {{"offsets", "offset", "offset"},
          {"target", "target_factor", "target factor"},
          {.name = "diurnal",
           .variable = "diurnal_coefficient",
           .label = "diurnal term",
           .amplitude = {"a0", "b0"}},
          {"scene", "scene_factor", "scene factor"}};
}

// False if its variable is absent, or is not laid out as a term's.
bool read_coefficients(const Dataset& dataset, FittedTerm& term) {
  if (!dataset.has(term.variable)) return false;
  const Names axes = dataset.variable(term.variable).dimension_names();
  const auto has_axis = [&](const std::string& axis) { return std::ranges::count(axes, axis) > 0; };
  term.is_by_family = has_axis(kFamilies.axis);
  term.is_profile = has_axis(kSurfaces.axis);
  if (has_axis(columns_of(term).axis)) term.columns = read(dataset, columns_of(term));
  if (term.is_profile && dataset.dimension(kSurfaces.axis) != 2) return false;
  term.width = term.is_profile ? size_of(dataset, {kSurfaces.axis, "latitude"}) : 1;
  term.units = dataset.text("units", term.variable);
  term.long_name = dataset.text("long_name", term.variable);
  if (!has(dataset, coefficients_of(term))) return false;
  term.values = read(dataset, coefficients_of(term));
  term.errors = read(dataset, errors_of(coefficients_of(term)));
  return true;
}

void read_left_out(const Dataset& dataset, MergeParameters& parameters) {
  const Names satellites = read(dataset, kLeftOutSatellite);
  const Names reasons = read(dataset, kLeftOutReason);
  const std::vector<double> times = read(dataset, kLeftOutTime);
  for (size_t i = 0; i < times.size(); ++i) {
    parameters.left_out.push_back({satellites[i], times[i], reasons[i]});
  }
}

std::vector<StatedTrend> read_regions(const Dataset& dataset) {
  const Names names = read(dataset, kRegions);
  const Names surfaces = read(dataset, kRegionSurfaces);
  const std::vector<double> trends = read(dataset, kRegionTrend);
  const std::vector<double> spreads = read(dataset, errors_of(kRegionTrend));
  const std::vector<double> lows = read(dataset, kRegionLow);
  const std::vector<double> highs = read(dataset, kRegionHigh);
  std::vector<StatedTrend> regions;
  for (size_t i = 0; i < names.size(); ++i) {
    regions.push_back({names[i], surfaces[i], trends[i], spreads[i], lows[i], highs[i]});
  }
  return regions;
}

void read_differences(const Dataset& dataset, MergeParameters& parameters) {
  if (!has(dataset, kMeanDifference)) return;
  const std::vector<double> times = read(dataset, kOverlapTime);
  const std::vector<double> firsts = read(dataset, kOverlapFirst);
  const std::vector<double> seconds = read(dataset, kOverlapSecond);
  const auto index = [](double value) {
    return std::abs(value) < 1e6 ? static_cast<int>(value) : -1;
  };
  for (size_t i = 0; i < times.size(); ++i) {
    parameters.overlaps.push_back({times[i], index(firsts[i]), index(seconds[i])});
  }
  const Names names = read(dataset, kStages);
  const auto part = [&](const std::vector<double>& values, size_t stage) {
    const auto values_of_stage = std::span(values).subspan(stage * (values.size() / names.size()),
                                                           values.size() / names.size());
    return std::vector<double>(values_of_stage.begin(), values_of_stage.end());
  };
  const std::vector<double> zonal = read(dataset, kZonalDifference);
  const std::vector<double> mean = read(dataset, kMeanDifference);
  for (size_t i = 0; i < names.size(); ++i) {
    parameters.stages.push_back({names[i], part(zonal, i), part(mean, i)});
  }
}

}  // namespace
}  // namespace merge_variables

MergeTrend read_merge_trend(const Dataset& dataset) {
  using namespace merge_variables;
  MergeTrend trend{dataset.number(kTrend), dataset.number(kTrendSpread)};
  if (const std::vector<double> ends = dataset.numbers(kTrendInterval); ends.size() == 2) {
    trend.interval = {ends[0], ends[1]};
  }
  trend.draws = read(dataset, kDrawTrends);
  trend.sources = read(dataset, kSources);
  trend.shares = read(dataset, kShares);
  trend.region = dataset.text(kTrendRegion).empty() ? "global" : dataset.text(kTrendRegion);
  return trend;
}

std::optional<MergeParameters> read_merge_parameters(const Dataset& dataset) {
  using namespace merge_variables;
  if (!dataset.has(kSatellites.name) || !dataset.has(kUsed.name)) return std::nullopt;
  MergeParameters parameters;
  parameters.families = read(dataset, kFamilies);
  parameters.satellites = read(dataset, kSatellites);
  parameters.instruments = read(dataset, kInstruments);
  parameters.mean_target = read(dataset, kMeanTarget);
  parameters.drift = read(dataset, kDrift);
  parameters.drift_error = read(dataset, errors_of(kDrift));
  parameters.used = read(dataset, kUsed);
  parameters.crossing_time = read(dataset, kCrossingTime);
  parameters.noise = read(dataset, kNoise);
  parameters.days = read(dataset, kDays);
  parameters.channels = read(dataset, kChannels);
  parameters.family_trend = read(dataset, kFamilyTrend);
  parameters.family_trend_error = read(dataset, errors_of(kFamilyTrend));
  parameters.regions = read_regions(dataset);
  read_left_out(dataset, parameters);
  for (FittedTerm& term : stated_terms(dataset)) {
    if (read_coefficients(dataset, term)) parameters.terms.push_back(std::move(term));
  }
  read_differences(dataset, parameters);
  parameters.trend = read_merge_trend(dataset);
  parameters.pentad_times = read(dataset, kPentadTime);
  parameters.pentad_ocean_means = read(dataset, kPentadOceanMean);
  return parameters;
}

}  // namespace mwcdr
