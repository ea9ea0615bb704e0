#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/swath.hpp>

#include "output.hpp"

namespace mwcdr::merge {
namespace {

template <class T, class Value>
void add_each(Dataset& dataset, const std::string& name, const Names& axes, std::string_view units,
              std::string_view long_name, const Value& value) {
  const std::span<T> values = dataset.add<T>(name, axes, units, long_name);
  for (size_t i = 0; i < values.size(); ++i) values[i] = static_cast<T>(value(i));
}

template <class Item, class Text>
void add_labels(Dataset& dataset, const std::string& name, const std::string& axis,
                const std::vector<Item>& items, const Text& text) {
  Names texts;
  for (const Item& item : items) texts.push_back(std::invoke(text, item));
  dataset.add_texts(name, axis, texts);
}

double middle_of_month(int month) {
  return (start_of_month(month) + start_of_month(month + 1)) / 2;
}

void describe_satellites(Dataset& dataset, const Merged& merged) {
  const Constellation& all = merged.all;
  add_labels(dataset, "satellite_name", "satellite", all.satellites, &Satellite::name);
  add_labels(dataset, "satellite_instrument", "satellite", all.satellites, &Satellite::instrument);
  dataset.add_texts("family_name", "family", all.families);
  const Names axes{"time", "satellite"};
  const auto used =
      dataset.add<int8_t>("satellites_used", axes, "", "1 if it is in the month's mean");
  const auto hours =
      dataset.add<float>("crossing_time", axes, "h", "local time of the ascending node");
  for (const Sample& sample : all.samples) {
    const size_t i =
        (sample.month - months_of(all).first) * all.satellites.size() + sample.satellite;
    used[i] = sample.averaged ? 1 : 0;
    hours[i] = sample.crossing_time;
  }
  if (merged.left_out.empty()) return;
  add_labels(dataset, "left_out_satellite", "left_out", merged.left_out, &LeftOut::platform);
  add_labels(dataset, "left_out_reason", "left_out", merged.left_out, &LeftOut::reason);
  add_each<double>(dataset, "left_out_time", {"left_out"}, kTimeUnits, "month left out",
                   [&](size_t i) { return middle_of_month(merged.left_out[i].month); });
}

void describe_parameters(Dataset& dataset, const Merged& merged) {
  const Support& support = merged.support;
  // `value` takes the parameters or their errors, and an index; `fitted` takes an index.
  const auto add = [&](const std::string& name, const Names& axes, const char* units,
                       const char* long_name, const auto& fitted, const auto& value) {
    add_each<float>(dataset, name, axes, units, long_name,
                    [&](size_t i) { return fitted(i) ? value(merged.parameters, i) : kMissing; });
    add_each<float>(dataset, name + "_error", axes, units, "standard error", [&](size_t i) {
      return fitted(i) ? value(merged.uncertainty.errors, i) : kMissing;
    });
  };
  dataset.add_texts("surface_name", "surface", {"ocean", "land"});
  dataset.add_texts("diurnal_term_name", "diurnal_term", {"a0", "a1", "a2", "b0", "b1", "b2"});
  add(
      "target_factor", {"satellite"}, "1", "error for each K of target temperature",
      [&](size_t i) { return support.target[i] || !std::isnan(support.fixed_target[i]); },
      [](const Parameters& p, size_t i) { return p.target[i]; });
  add(
      "scene_factor", {"satellite"}, "1", "error for each K of the scene's seasonal cycle",
      [&](size_t i) -> bool { return support.scene[i]; },
      [](const Parameters& p, size_t i) { return p.scene[i]; });
  add(
      "offset", {"satellite", "surface", "latitude"}, "K", "constant error",
      [&](size_t i) -> bool { return support.offset[i / kSlots]; },
      [](const Parameters& p, size_t i) { return p.offsets[i / kSlots][i % kSlots]; });
  add(
      "diurnal_coefficient", {"family", "diurnal_term", "surface", "latitude"}, "K",
      "error of the model diurnal adjustment",
      [&](size_t i) -> bool { return support.diurnal[i / kSlots / kDiurnalTerms]; },
      [](const Parameters& p, size_t i) {
        return p.diurnal[i / kSlots / kDiurnalTerms][i / kSlots % kDiurnalTerms][i % kSlots];
      });
  add_each<float>(dataset, "mean_target_temperature", {"satellite"}, "K",
                  "at which the target term is zero",
                  [&](size_t i) { return merged.all.satellites[i].mean_target; });
  add_each<float>(dataset, "drift", {"satellite"}, "K/(10 year)", "drift against the others",
                  [&](size_t i) { return merged.drifts[i].rate; });
  add_each<float>(dataset, "drift_error", {"satellite"}, "K/(10 year)", "standard error",
                  [&](size_t i) { return merged.drifts[i].error; });
}

Differences after_join(const Merged& merged, Differences left) {
  const Constellation& all = merged.all;
  std::vector<std::array<Zonal, 12>> added(all.families.size());
  for (size_t i = 0; i < merged.joins.size() * 12; ++i) {
    const Map offsets = merged.joins[i / 12].offsets(static_cast<int>(i % 12));
    added[1 + i / 12][i % 12] = SurfaceSplit(offsets, all.land).means(offsets);
  }
  for (size_t i = 0; i < left.size(); ++i) {
    const Pair& pair = all.pairs[i];
    const Zonal& first = added[all.family(all.samples[pair.first])][all.month(pair) % 12];
    const Zonal& second = added[all.family(all.samples[pair.second])][all.month(pair) % 12];
    for (int slot = 0; slot < kSlots; ++slot) left[i][slot] += first[slot] - second[slot];
  }
  return left;
}

// The differences as the final parameters are removed, one term after another.
std::vector<std::pair<std::string, Differences>> difference_stages(const Product& product) {
  const Merged& merged = product.merged;
  const Constellation& all = merged.all;
  std::vector<std::pair<std::string, Differences>> stages{{"input", all.observed}};
  Parameters applied(all);
  const auto stage = [&](Term term, auto member) {
    applied.*member = merged.parameters.*member;
    if (!product.request.rules.has(term)) return;
    stages.emplace_back(kTermNames[static_cast<int>(term)], residuals(all, applied, all.observed));
  };
  stage(Term::kTarget, &Parameters::target);
  stage(Term::kDiurnal, &Parameters::diurnal);
  stage(Term::kOffsets, &Parameters::offsets);
  stage(Term::kScene, &Parameters::scene);
  if (!merged.joins.empty()) stages.emplace_back("join", after_join(merged, stages.back().second));
  return stages;
}

void describe_differences(Dataset& dataset, const Product& product) {
  const Constellation& all = product.merged.all;
  const size_t count = all.pairs.size();
  const auto stages = difference_stages(product);
  add_labels(dataset, "stage_name", "stage", stages, [](const auto& stage) { return stage.first; });
  dataset.set_dimension("overlap", count);
  add_each<double>(dataset, "overlap_time", {"overlap"}, kTimeUnits, "month of the pair",
                   [&](size_t i) { return middle_of_month(all.month(all.pairs[i])); });
  add_each<int32_t>(dataset, "overlap_first", {"overlap"}, "", "index of the first satellite",
                    [&](size_t i) { return all.first_satellite(all.pairs[i]); });
  add_each<int32_t>(dataset, "overlap_second", {"overlap"}, "", "index of the second satellite",
                    [&](size_t i) { return all.second_satellite(all.pairs[i]); });
  const auto mean = [&](size_t i, const Zone& zone) {
    return zone.mean(stages[i / count].second[i % count], all.pairs[i % count].area);
  };
  add_each<float>(dataset, "pair_difference", {"stage", "overlap", "latitude"}, "K",
                  "first less second satellite, zonal mean", [&](size_t i) {
                    const int row = static_cast<int>(i % kRows);
                    return mean(i / kRows, {row, row});
                  });
  add_each<float>(dataset, "pair_mean_difference", {"stage", "overlap"}, "K",
                  "first less second satellite, mean over 50S-50N",
                  [&](size_t i) { return mean(i, Zone::within(50)); });
}

void describe_trend(Dataset& dataset, const Merged& merged) {
  const Uncertainty& errors = merged.uncertainty;
  if (std::isnan(merged.trend)) return;
  dataset.set_number("trend", merged.trend);
  dataset.set_text("trend_units", "K/decade");
  if (std::isnan(errors.spread)) return;
  dataset.set_number("trend_spread", errors.spread);
  dataset.set_numbers<double>(
      "trend_interval_95", {merged.trend - errors.interval[1], merged.trend - errors.interval[0]});
  dataset.set_dimension("draw", errors.trend_errors.size());
  add_each<double>(dataset, "realisation_trend", {"draw"}, "K/(10 year)",
                   "global trend of each draw",
                   [&](size_t i) { return merged.trend - errors.trend_errors[i]; });
  dataset.add_texts("source_name", "source", errors.sources);
  add_each<float>(dataset, "trend_variance_share", {"source"}, "1", "share of the trend's variance",
                  [&](size_t i) { return errors.shares[i]; });
}

void describe_pentads(Dataset& dataset, const PentadSeries& series) {
  dataset.set_dimension("pentad", series.times.size());
  add_each<double>(dataset, "pentad_time", {"pentad"}, kTimeUnits, "middle of the pentad",
                   [&](size_t i) { return series.times[i]; });
  add_each<float>(dataset, "pentad_ocean_mean", {"pentad"}, "K",
                  "ocean mean over 50S-50N, median of five pentads",
                  [&](size_t i) { return series.kelvin[i]; });
}

}  // namespace

void describe_fit(Dataset& dataset, const Product& product) {
  const Merged& merged = product.merged;
  describe_satellites(dataset, merged);
  describe_parameters(dataset, merged);
  if (!merged.all.pairs.empty()) describe_differences(dataset, product);
  describe_trend(dataset, merged);
  if (!merged.ocean_pentads.times.empty()) describe_pentads(dataset, merged.ocean_pentads);
}

}  // namespace mwcdr::merge
