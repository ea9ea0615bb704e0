// The stages of a merge after the screening: fit, adjust and average, join, and find the errors.
#include "merge_layer.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "fit/support.hpp"
#include "quality/parting.hpp"
#include "record/family_mean.hpp"

namespace mwcdr::merge {
namespace {

MonthlyArrays adjusted_family(const Merged& merged, int family) {
  return average_family(merged.constellation, family, kCells, [&](size_t i, std::span<float> map) {
    merged.model.adjust_map(merged.parameters, static_cast<int>(i), map);
  });
}

void check_join(const Constellation& constellation, int family, const MonthlyArrays& record,
                const MonthlyArrays& added, MergeLog& log) {
  std::vector<int> overlap;
  for (int month = record.months().first; month <= record.months().last; ++month) {
    const std::span<const float> before = record[month];
    if (!std::equal(before.begin(), before.end(), added[month].begin(),
                    [](float a, float b) { return std::isnan(a + b); })) {
      overlap.push_back(month);
    }
  }
  if (supports_harmonics(overlap)) return;
  Names joining;
  Names joined;
  for (int i = 0; i < std::ssize(constellation.satellites); ++i) {
    if (constellation.satellites[i].family > family) continue;
    (constellation.satellites[i].family == family ? joining : joined)
        .push_back(constellation.describe(i));
  }
  const std::string sides =
      fmt::format("{} on {} to {}", constellation.families[family], join(joining), join(joined));
  if (overlap.empty()) {
    log.go_without("steps", "no overlap joins " + sides,
                   "the join is left out, and the record may jump");
  } else {
    log.go_without(
        "steps",
        fmt::format("the overlap in {} is too short to join {}", format_months(overlap), sides),
        "the seasonal part of the join is left out");
  }
}

void form_record(Merged& merged, MergeLog& log) {
  Constellation& constellation = merged.constellation;
  merged.record = adjusted_family(merged, 0);
  for (int family = 1; family < std::ssize(constellation.families); ++family) {
    MonthlyArrays added = adjusted_family(merged, family);
    Join& join = merged.joins.emplace_back(fit_join(merged.record, added));
    complete_join(join, merged.request.rules.join_degree);
    if (!constellation.fills_gaps(family)) {
      check_join(constellation, family, merged.record, added, log);
      merged.family_trends.push_back(
          difference_trend(merged.record, added, merged.request.rules.regions.front()));
      if (family == 1) merged.families.push_back(merged.record);
    }
    keep_only_gaps(constellation, family, added);
    apply_join(merged.record, added, join);
    if (!constellation.fills_gaps(family)) merged.families.push_back(std::move(added));
  }
  for (Sample& sample : constellation.samples) {
    sample.temperature = Map();
    sample.target = Map();
    sample.pentads = std::vector<PentadSums>();
  }
  std::vector<int> gaps;
  for (int month = constellation.months().first; month <= constellation.months().last; ++month) {
    if (!merged.record.has(month)) gaps.push_back(month);
  }
  if (!gaps.empty()) log.warn("months", "the record has no data in " + format_months(gaps));
}

void choose_base(Merged& merged, MergeLog& log) {
  const Months wanted = merged.request.rules.base;
  merged.base = usable_base(merged.record.presence(), wanted);
  if (merged.base.first == wanted.first && merged.base.last == wanted.last) return;
  log.note(
      "base_period",
      fmt::format(
          "anomalies refer to the period at hand, {}, as the data do not cover the base period {}",
          merged.base.text(), wanted.text()));
}

Model prepared_model(const Constellation& constellation, const FitRules& rules, int workers,
                     MergeLog& log) {
  for (const auto& term : rules.terms) term->prepare(constellation, log);
  return {constellation, rules.terms, workers};
}

// What the method holds fixed is fixed in its error model too.
Model error_model_of(const Merged& merged, MergeLog& log) {
  const Rules& rules = merged.request.rules;
  Model model =
      prepared_model(merged.constellation, rules.error_model, merged.request.ensemble.workers, log);
  for (int i = 0; i < model.term_count(); ++i) {
    const ModelTerm& own = merged.model.term(i);
    if (model.term(i).columns() != own.columns() ||
        model.term(i).is_by_family() != own.is_by_family()) {
      throw Error("the term " + own.name() + " has other columns or groups in the error model");
    }
    model.term(i).fix_as(own);
  }
  return model;
}

void fit_pentads(Merged& merged, MergeLog& log) {
  const Rules& rules = merged.request.rules;
  const auto pentads = by_pentads(merged.constellation, rules.pentad_share, log);
  if (!pentads) return;
  const Model model(*pentads, rules.fit.terms, merged.request.ensemble.workers);
  merged.parameters = Estimator({model, rules.fit, merged.support}).parameters();
  merged.ocean_pentads = ocean_series(model, merged.parameters);
}

void assess(Merged& merged, const Estimator& method, const Problem& error_model,
            const std::vector<DriftDoubt>& drifts, MergeLog& log) {
  const EnsembleOptions& ensemble = merged.request.ensemble;
  merged.trends = regional_trends(anomalies(merged.record, merged.base), merged.constellation.land,
                                  merged.request.rules.regions);
  const Estimator best(error_model);
  merged.uncertainty =
      find_uncertainty(MergeSimulator(merged.model, method, error_model, best.parameters(),
                                      {merged.base, merged.trends, drifts}),
                       ensemble);
  if (ensemble.draws == 0 || !merged.uncertainty.regions.front().draws.empty()) return;
  const std::string cause = "too few months overlap to measure the noise";
  if (ensemble.members > 0) {
    log.go_without("errors", cause, "the ensemble is left out");
  } else {
    log.note("errors", "there are no error estimates: " + cause);
  }
}

}  // namespace

Merged::Merged(Screened screened, Request wanted, MergeLog& log)
    : request(std::move(wanted)),
      constellation(std::move(screened.constellation)),
      model(prepared_model(constellation, request.rules.fit, request.ensemble.workers, log)),
      support(find_support(model, request.rules.fit, log)),
      lifelong_drifts(std::move(screened.lifelong_drifts)) {
  const Rules& rules = request.rules;
  check_fit_order(rules.fit, log);
  const Estimator method({model, rules.fit, support});
  parameters = method.parameters();
  if (rules.pentad_share > 0) fit_pentads(*this, log);

  // Before the maps are given up for the record.
  MergeLog unheard([](const std::string&, bool) {}, true);
  const Model error_model = error_model_of(*this, unheard);
  const Support error_support = find_support(error_model, rules.error_model, unheard);

  form_record(*this, log);
  for (int i = 0; i < std::ssize(family_trends); ++i)
    doubt_parting(constellation, i + 1, family_trends[i], rules.checks.drifts, screened.doubts,
                  log);
  choose_base(*this, log);
  assess(*this, method, {error_model, rules.error_model, error_support}, screened.doubts, log);
  findings = log.findings();
}

}  // namespace mwcdr::merge
