#include "merge_layer.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::merge {
namespace {

Series adjusted_family(const Constellation& all, const Parameters& parameters, int family) {
  return average_family(all, family, kCells, [&](size_t i, std::span<float> map) {
    const Sample& sample = all.samples[i];
    const float factor = parameters.target[sample.satellite];
#pragma omp simd
    for (int cell = 0; cell < kCells; ++cell) map[cell] = -factor * sample.target[cell];
    add_blended(map, zonal_error(all, parameters, sample), -1, all.land);
#pragma omp simd
    for (int cell = 0; cell < kCells; ++cell) map[cell] += sample.temperature[cell];
  });
}

void check_join(const Constellation& all, int family, const Series& record, const Series& added,
                Remarks& remarks) {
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
  for (int i = 0; i < std::ssize(all.satellites); ++i) {
    if (all.satellites[i].family > family) continue;
    (all.satellites[i].family == family ? joining : joined).push_back(all.describe(i));
  }
  const std::string sides =
      fmt::format("{} on {} to {}", all.families[family], join(joining), join(joined));
  if (overlap.empty()) {
    remarks.go_without("steps", "no overlap joins " + sides,
                       "the join is left out, and the record may jump");
  } else {
    remarks.go_without(
        "steps",
        fmt::format("the overlap in {} is too short to join {}", format_months(overlap), sides),
        "the seasonal part of the join is left out");
  }
}

void form_record(Merged& merged, const Rules& rules, Remarks& remarks) {
  Constellation& all = merged.all;
  merged.record = adjusted_family(all, merged.parameters, 0);
  for (int family = 1; family < std::ssize(all.families); ++family) {
    if (family == 1) merged.families.push_back(merged.record);
    const Series& added =
        merged.families.emplace_back(adjusted_family(all, merged.parameters, family));
    check_join(all, family, merged.record, added, remarks);
    Join& join = merged.joins.emplace_back(fit_join(merged.record, added));
    complete_join(join, rules.join_degree);
    apply_join(merged.record, added, join);
  }
  for (Sample& sample : all.samples) {
    sample.temperature = Map();
    sample.target = Map();
    sample.pentads = std::vector<PentadSums>();
  }
  std::vector<int> gaps;
  for (int month = months_of(all).first; month <= months_of(all).last; ++month) {
    if (!merged.record.has(month)) gaps.push_back(month);
  }
  if (!gaps.empty()) remarks.warn("months", "the record has no data in " + format_months(gaps));
}

void choose_base(Merged& merged, MonthSpan wanted, Remarks& remarks) {
  merged.base = usable_base(merged.record, wanted);
  if (merged.base.first == wanted.first && merged.base.last == wanted.last) return;
  remarks.note("base_period",
               fmt::format("anomalies refer to the period at hand, {} to {}, as the data do not "
                           "cover the base period {} to {}",
                           format_month(merged.base.first), format_month(merged.base.last),
                           format_month(wanted.first), format_month(wanted.last)));
}

void assess(Merged& merged, const Estimator& method, const Request& request, Remarks& remarks) {
  const Constellation& all = merged.all;
  const Series departures = anomalies(merged.record, merged.base);
  merged.trend = trend(global_means(departures));

  Remarks unheard([](const std::string&, bool) {}, true);
  const Support support = find_support(all, request.error_model, unheard);
  const Parameters model = Estimator({all, request.error_model, support}).parameters();
  merged.drifts = find_drifts(all, support, remarks);
  merged.uncertainty = find_uncertainty({all, request.rules, merged.support}, method, support,
                                        model, departures, merged.base, request.ensemble);
  if (request.ensemble.draws == 0 || !merged.uncertainty.trend_errors.empty()) return;
  const std::string cause = "too few months overlap to measure the noise";
  if (request.ensemble.members > 0) {
    remarks.go_without("errors", cause, "the ensemble is left out");
  } else {
    remarks.note("errors", "there are no error estimates: " + cause);
  }
}

}  // namespace

Merged merge_layer(std::vector<Flight> flights, Map land, const Request& request,
                   Remarks& remarks) {
  const Rules& rules = request.rules;
  std::vector<LeftOut> left_out = select_months(flights, rules, request.keep_thin, remarks);
  Constellation all = assemble(std::move(flights), std::move(land), rules.one_family, request.base,
                               request.ensemble.workers, remarks);
  Support support = find_support(all, rules, remarks);
  const Parameters zero(all);
  Merged merged{std::move(all), std::move(left_out), std::move(support), zero};

  const Estimator method({merged.all, rules, merged.support});
  merged.parameters = method.parameters();
  if (rules.pentad_share > 0) {
    if (const auto pentads = by_pentads(merged.all, rules.pentad_share, remarks)) {
      merged.parameters = Estimator({*pentads, rules, merged.support}).parameters();
      merged.ocean_pentads = ocean_series(*pentads, merged.parameters);
    }
  }
  form_record(merged, rules, remarks);
  choose_base(merged, request.base, remarks);
  assess(merged, method, request, remarks);
  return merged;
}

}  // namespace mwcdr::merge
