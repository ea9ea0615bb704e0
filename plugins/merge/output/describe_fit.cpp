// Gathers what a merge found, in the form in which its files state it.
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "output/output.hpp"

namespace mwcdr::merge {
namespace {

double middle_of_month(int month) {
  return (start_of_month(month) + start_of_month(month + 1)) / 2;
}

void describe_satellites(const Merged& merged, MergeParameters& stated) {
  const Constellation& constellation = merged.constellation;
  stated.families = constellation.families;
  for (size_t i = 0; i < constellation.satellites.size(); ++i) {
    stated.satellites.push_back(constellation.satellites[i].name);
    stated.instruments.push_back(constellation.satellites[i].instrument);
    stated.mean_target.push_back(constellation.satellites[i].mean_target);
    stated.drift.push_back(merged.lifelong_drifts[i].size);
    stated.drift_error.push_back(merged.lifelong_drifts[i].error);
    const std::vector<int>& channels = constellation.satellites[i].channels;
    stated.channels.push_back(channels.size() == 1 ? channels[0] : 0);
  }
  const auto [first, last] = constellation.months();
  stated.used.assign((last - first + 1) * stated.satellites.size(), 0);
  stated.crossing_time.assign(stated.used.size(), kMissing);
  stated.noise = stated.days = stated.crossing_time;
  for (const Sample& sample : constellation.samples) {
    const size_t i = (sample.month - first) * stated.satellites.size() + sample.satellite;
    stated.used[i] = sample.averaged ? 1 : 0;
    stated.crossing_time[i] = sample.crossing_time;
    stated.noise[i] = sample.noise;
    stated.days[i] = sample.days;
  }
  for (const MonthsFinding& finding : merged.findings) {
    for (const int month : finding.months) {
      if (finding.action != Action::kDrop) break;
      stated.left_out.push_back({finding.platform, middle_of_month(month), finding.reason});
    }
  }
}

FittedTerm describe_term(const Merged& merged, int index) {
  const ModelTerm& term = merged.model.term(index);
  const TermDesign& design = term.design();
  const bool is_profile = design.fit == MWCDR_FIT_BANDS;
  FittedTerm stated{.name = term.name(),
                    .variable = design.variable,
                    .label = design.label,
                    .long_name = design.long_name,
                    .units = design.units,
                    .plugin = term.plugin(),
                    .is_by_family = term.is_by_family(),
                    .is_profile = is_profile,
                    .width = is_profile ? size_t{kSlots} : 1,
                    .columns = split(design.columns),
                    .amplitude = split(design.amplitude)};
  for (size_t i = 0; i < merged.parameters[index].size(); ++i) {
    const int group = static_cast<int>(i / term.columns());
    const bool is_known = merged.support.fitted[index][group] || term.fixed().contains(group);
    for (size_t slot = 0; slot < stated.width; ++slot) {
      stated.values.push_back(is_known ? merged.parameters[index][i][slot] : kMissing);
      stated.errors.push_back(is_known ? merged.uncertainty.errors[index][i][slot] : kMissing);
    }
  }
  return stated;
}

Differences after_join(const Merged& merged, Differences residuals) {
  const Constellation& constellation = merged.constellation;
  std::vector<std::array<Zonal, 12>> added(constellation.families.size());
  for (size_t i = 0; i < merged.joins.size() * 12; ++i) {
    const Map offsets = merged.joins[i / 12].offsets(static_cast<int>(i % 12));
    added[1 + i / 12][i % 12] = SurfaceSplit(offsets, constellation.land).means(offsets);
  }
  for (size_t i = 0; i < residuals.size(); ++i) {
    const Pair& pair = constellation.pairs[i];
    const Zonal& first = added[constellation.family(constellation.samples[pair.first])]
                              [constellation.month(pair) % 12];
    const Zonal& second = added[constellation.family(constellation.samples[pair.second])]
                               [constellation.month(pair) % 12];
    for (int slot = 0; slot < kSlots; ++slot) residuals[i][slot] += first[slot] - second[slot];
  }
  return residuals;
}

DifferenceStage describe_stage(const Constellation& constellation, const std::string& name,
                               const Differences& differences) {
  DifferenceStage stage{name, {}, {}};
  for (size_t i = 0; i < differences.size(); ++i) {
    const Zonal& area = constellation.pairs[i].area;
    for (int row = 0; row < kRows; ++row) {
      stage.zonal.push_back(LatitudeBand{row, row}.mean(differences[i], area));
    }
    stage.mean.push_back(LatitudeBand::within(50).mean(differences[i], area));
  }
  return stage;
}

// The differences as the final terms are removed, one after another.
void describe_differences(const Merged& merged, MergeParameters& stated) {
  const Constellation& constellation = merged.constellation;
  for (const Pair& pair : constellation.pairs) {
    stated.overlaps.push_back({middle_of_month(constellation.month(pair)),
                               constellation.first_satellite(pair),
                               constellation.second_satellite(pair)});
  }
  Differences residuals = constellation.observed;
  stated.stages.push_back(describe_stage(constellation, "input", residuals));
  Parameters removed = merged.model.zero_parameters();
  for (const int term : merged.model.published_order()) {
    removed[term] = merged.parameters[term];
    if (!merged.request.rules.fit.lists(term)) continue;
    residuals = merged.model.residuals(removed, constellation.observed);
    stated.stages.push_back(
        describe_stage(constellation, merged.model.term(term).name(), residuals));
  }
  if (merged.joins.empty()) return;
  stated.stages.push_back(describe_stage(constellation, "join", after_join(merged, residuals)));
}

void describe_trends(const Merged& merged, MergeParameters& stated) {
  for (size_t i = 0; i < merged.trends.size(); ++i) {
    const RegionalTrend& region = merged.trends[i];
    const TrendErrors& errors = merged.uncertainty.regions[i];
    stated.regions.push_back({region.region, region.surface, region.trend, errors.spread,
                              region.trend - errors.interval[1],
                              region.trend - errors.interval[0]});
  }
  const StatedTrend& first = stated.regions.front();
  stated.trend = {.trend = first.trend,
                  .spread = first.spread,
                  .interval = {first.low, first.high},
                  .sources = merged.uncertainty.sources,
                  .shares = merged.uncertainty.shares,
                  .region = first.region};
  for (const double error : merged.uncertainty.regions.front().draws)
    stated.trend.draws.push_back(first.trend - error);
  stated.family_trend.assign(stated.families.size(), kMissing);
  stated.family_trend_error = stated.family_trend;
  for (size_t i = 0; i < merged.family_trends.size(); ++i) {
    stated.family_trend[i + 1] = merged.family_trends[i].slope;
    stated.family_trend_error[i + 1] = merged.family_trends[i].error_ar1;
  }
}

}  // namespace

MergeParameters describe_fit(const Merged& merged) {
  MergeParameters stated;
  describe_satellites(merged, stated);
  for (const int term : merged.model.published_order()) {
    stated.terms.push_back(describe_term(merged, term));
  }
  describe_differences(merged, stated);
  describe_trends(merged, stated);
  stated.pentad_times = merged.ocean_pentads.times;
  stated.pentad_ocean_means.assign(merged.ocean_pentads.kelvin.begin(),
                                   merged.ocean_pentads.kelvin.end());
  return stated;
}

}  // namespace mwcdr::merge
