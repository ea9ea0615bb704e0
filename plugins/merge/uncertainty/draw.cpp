// Plants errors, passes them through the fits, the means and the joins, and takes their trends.
#include "uncertainty/draw.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/constants.hpp>

#include "record/family_mean.hpp"
#include "record/join.hpp"

namespace mwcdr::merge {
namespace {

// A draw's arrays have the slots, and then the global mean of each source of error as a column of
// its own, so that averaging and joining carry both to the record.
constexpr size_t kNoiseSource = 0;
constexpr size_t kAdjustmentSource = 1;

struct RandomDraw : mwcdr_term_draw {
  static double next_normal(const mwcdr_term_draw* draw) {
    return std::normal_distribution<>()(*static_cast<const RandomDraw*>(draw)->random);
  }

  std::mt19937_64* random;
};

const float* values_of(const std::vector<Zonal>& profiles) {
  return reinterpret_cast<const float*>(profiles.data());
}

MonthlyArrays merge_errors(const Constellation& constellation, size_t width,
                           const std::function<void(size_t, std::span<float>)>& write) {
  MonthlyArrays errors = average_family(constellation, 0, width, write);
  for (int family = 1; family < std::ssize(constellation.families); ++family) {
    const MonthlyArrays added = average_family(constellation, family, width, write);
    apply_join(errors, added, fit_join(errors, added));
  }
  return errors;
}

}  // namespace

MergeSimulator::MergeSimulator(const Model& model, const Estimator& method,
                               const Problem& error_model, const Parameters& best,
                               const MonthlyArrays& record, Months base)
    : model_(model),
      constellation_(model.constellation()),
      method_(method),
      best_support_(error_model.support),
      best_(best),
      noise_(error_model, best),
      base_(base),
      sources_{"sampling noise", "model diurnal adjustment"},
      source_of_(model.term_count()) {
  combine(best_, error_model.model.fixed_parameters(),
          [](float& value, float fixed) { value -= fixed; });
  for (int month = record.months().first; month <= record.months().last; ++month) {
    areas_.push_back(SurfaceSplit(record[month], constellation_.land).area());
  }
  Names satellites;
  for (const Satellite& satellite : constellation_.satellites) satellites.push_back(satellite.name);
  name_sources(true, constellation_.families);
  name_sources(false, satellites);
}

void MergeSimulator::name_sources(bool by_family, const Names& groups) {
  for (const std::string& group : groups) {
    for (int term = 0; term < model_.term_count(); ++term) {
      if (model_.term(term).is_by_family() != by_family) continue;
      source_of_[term].push_back(sources_.size());
      sources_.push_back(fmt::format("{} {}", group, model_.term(term).design().label));
    }
  }
}

Draw MergeSimulator::draw(size_t number, const EnsembleOptions& options) const {
  std::seed_seq seeds{options.seed & 0xffffffffU, options.seed >> 32, uint64_t{number}};
  std::mt19937_64 random(seeds);
  const float scale = options.diurnal_error * std::normal_distribution<>()(random);
  // Its negative is planted, so that adding what the merge finds leaves the errors.
  Draw result{plant(random)};
  const std::vector<Zonal> sampling = noise_.draw(random);
  combine(result.errors, method_.repeat(model_.residuals(result.errors, differ(sampling, scale))),
          [](float& planted, float found) { planted += found; });
  const MonthlyArrays errors = merge_errors(
      constellation_, kSlots + sources_.size(), [&](size_t i, std::span<float> values) {
        write_errors(static_cast<int>(i), sampling[i], scale, result.errors, values);
      });
  summarise(errors, number < options.members, result);
  return result;
}

Parameters MergeSimulator::plant(std::mt19937_64& random) const {
  RandomDraw draw{};
  draw.size = sizeof(mwcdr_term_draw);
  draw.phase = std::uniform_real_distribution<>(0, 2 * kPi)(random);
  draw.sign = random() % 2 == 0 ? 1 : -1;
  draw.normal = RandomDraw::next_normal;
  draw.random = &random;
  Parameters planted = model_.zero_parameters();
  for (int term = 0; term < model_.term_count(); ++term) {
    draw.count = std::ssize(planted[term]) * kSlots;
    draw.best = values_of(best_[term]);
    draw.own = values_of(method_.parameters()[term]);
    if (!model_.term(term).plant(draw, planted[term])) plant_usual(term, draw, planted[term]);
  }
  return planted;
}

void MergeSimulator::plant_usual(int index, const mwcdr_term_draw& draw,
                                 std::span<Zonal> planted) const {
  const ModelTerm& term = model_.term(index);
  const std::vector<Zonal>& best = best_[index];
  if (term.design().fit != MWCDR_FIT_MEAN || term.is_by_family() || term.is_relative()) {
    for (size_t i = 0; i < best.size(); ++i) {
      for (int slot = 0; slot < kSlots; ++slot) planted[i][slot] = draw.sign * best[i][slot];
    }
    return;
  }
  const std::vector<bool>& fitted = best_support_.fitted[index];
  for (size_t i = 0; i < best.size(); ++i) {
    const size_t satellite = i / term.columns();
    if (!fitted[satellite]) continue;
    double squares = 0;
    double count = 0;
    for (const int other :
         groups_in_family(model_, index, constellation_.satellites[satellite].family)) {
      if (!fitted[other]) continue;
      const float value = model_.coefficients(best_, index, other)[i % term.columns()][0];
      squares += value * value;
      ++count;
    }
    planted[i].fill(std::sqrt(squares / count) * draw.normal(&draw));
  }
}

Differences MergeSimulator::differ(const std::vector<Zonal>& sampling, float scale) const {
  Differences differences(constellation_.pairs.size());
  for (size_t i = 0; i < differences.size(); ++i) {
    const int first = constellation_.pairs[i].first;
    const int second = constellation_.pairs[i].second;
    const Zonal& first_adjustment = constellation_.samples[first].diurnal_adjustment;
    const Zonal& second_adjustment = constellation_.samples[second].diurnal_adjustment;
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) {
      differences[i][slot] = sampling[first][slot] - sampling[second][slot] +
                             scale * (first_adjustment[slot] - second_adjustment[slot]);
    }
  }
  return differences;
}

void MergeSimulator::write_errors(int index, const Zonal& sampling, float scale,
                                  const Parameters& errors, std::span<float> values) const {
  const Sample& sample = constellation_.samples[index];
  Zonal kelvin;
#pragma omp simd
  for (int slot = 0; slot < kSlots; ++slot) {
    kelvin[slot] = sampling[slot] + scale * sample.diurnal_adjustment[slot];
  }
  model_.remove_errors(errors, index, kelvin);
  std::ranges::copy(kelvin, values.begin());

  const auto mean = [&](const Zonal& field) { return kGlobe.mean(field, sample.area); };
  const std::span<float> sources = values.subspan(kSlots);
  std::ranges::fill(sources, 0);
  sources[kNoiseSource] = mean(sampling);
  sources[kAdjustmentSource] = scale * mean(sample.diurnal_adjustment);
  for (int term = 0; term < model_.term_count(); ++term) {
    sources[source_of_[term][model_.group_of(term, index)]] =
        -mean(model_.term_error(errors, term, index));
  }
}

void MergeSimulator::summarise(const MonthlyArrays& errors, bool keep, Draw& result) const {
  const auto [first, last] = errors.months();
  const MonthlyArrays departures = anomalies(errors, base_);
  MonthlyArrays global(errors.months(), 1);
  if (keep) result.member = MonthlyArrays(errors.months(), kSlots);
  for (int month = first; month <= last; ++month) {
    Zonal slots;
    std::copy_n(departures[month].begin(), kSlots, slots.begin());
    global[month][0] = kGlobe.mean(slots, areas_[month - first]);
    if (keep) std::copy_n(errors[month].begin(), kSlots, result.member[month].begin());
  }
  result.trend = trend_of(global);
  for (size_t source = 0; source < sources_.size(); ++source) {
    result.source_trends.push_back(trend_of(departures, kSlots + source));
  }
}

}  // namespace mwcdr::merge
