// Plants errors, passes them through the fits, the means and the joins, and takes their trends.
#include "uncertainty/draw.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/constants.hpp>

#include "record/family_mean.hpp"
#include "record/join.hpp"

namespace mwcdr::merge {
namespace {

// A draw's arrays have the slots, and then the regional mean of each source of error as a column of
// its own, so that averaging and joining carry both to the record.
constexpr size_t kNoiseSource = 0;
constexpr size_t kAdjustmentSource = 1;
constexpr size_t kDriftSource = 2;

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
    MonthlyArrays added = average_family(constellation, family, width, write);
    const Join join = fit_join(errors, added);
    keep_only_gaps(constellation, family, added);
    apply_join(errors, added, join);
  }
  return errors;
}

Differences differences_of(const Constellation& constellation, const std::vector<Zonal>& kelvin) {
  Differences differences(constellation.pairs.size());
  for (size_t i = 0; i < differences.size(); ++i) {
    const Zonal& first = kelvin[constellation.pairs[i].first];
    const Zonal& second = kelvin[constellation.pairs[i].second];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) differences[i][slot] = first[slot] - second[slot];
  }
  return differences;
}

double weighted_sum(const float* values, const Zonal& weights) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int slot = 0; slot < kSlots; ++slot) sum += weights[slot] * values[slot];
  return sum;
}

}  // namespace

MergeSimulator::MergeSimulator(const Model& model, const Estimator& method,
                               const Problem& error_model, const Parameters& best,
                               RecordFacts record)
    : model_(model),
      constellation_(model.constellation()),
      method_(method),
      best_support_(error_model.support),
      best_(best),
      noise_(error_model, best),
      record_(record),
      sources_{"sampling noise", "model diurnal adjustment"},
      source_of_(model.term_count()) {
  combine(best_, error_model.model.fixed_parameters(),
          [](float& value, float fixed) { value -= fixed; });
  if (!record.drifts.empty()) sources_.emplace_back("drifts");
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
  std::vector<Zonal> kelvin = noise_.draw(random);
  Matrix sources(kelvin.size(), sources_.size());
  add_unmodelled(random, scale, kelvin, sources);
  combine(result.errors,
          method_.repeat(model_.residuals(result.errors, differences_of(constellation_, kelvin))),
          [](float& planted, float found) { planted += found; });
  add_term_sources(result.errors, sources);
  const MonthlyArrays errors = merge_errors(
      constellation_, kSlots + sources_.size(), [&](size_t i, std::span<float> values) {
        model_.remove_errors(result.errors, static_cast<int>(i), kelvin[i]);
        std::ranges::copy(kelvin[i], values.begin());
        std::copy_n(&sources(i, 0), sources.columns, &values[kSlots]);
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

double MergeSimulator::regional_mean(const Zonal& kelvin) const {
  return weighted_sum(kelvin.data(), record_.regions.front().weights);
}

void MergeSimulator::add_unmodelled(std::mt19937_64& random, float scale,
                                    std::vector<Zonal>& kelvin, Matrix& sources) const {
  std::vector<double> sizes(record_.drifts.size());
  for (double& size : sizes) size = std::normal_distribution<>()(random);
  for (size_t i = 0; i < kelvin.size(); ++i) {
    const Sample& sample = constellation_.samples[i];
    float drift = 0;
    for (size_t k = 0; k < sizes.size(); ++k) drift += sizes[k] * record_.drifts[k].at(sample);
    sources(i, kNoiseSource) = regional_mean(kelvin[i]);
    sources(i, kAdjustmentSource) = scale * regional_mean(sample.diurnal_adjustment);
    if (!sizes.empty()) sources(i, kDriftSource) = drift;
    Zonal& own = kelvin[i];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot)
      own[slot] += scale * sample.diurnal_adjustment[slot] + drift;
  }
}

// A term's mean over a satellite's life counts as that satellite's offset, and what all offsets of
// a family share counts as nothing. So the shares do not depend on where a basis has its zero.
void MergeSimulator::add_term_sources(const Parameters& errors, Matrix& sources) const {
  const std::vector<Sample>& samples = constellation_.samples;
  const std::vector<Satellite>& satellites = constellation_.satellites;
  std::vector<double> constants(satellites.size());
  std::vector<double> kelvin(samples.size());
  int offsets = 0;
  for (int term = 0; term < model_.term_count(); ++term) {
    if (model_.term(term).is_offsets()) offsets = term;
    std::vector<double> means(satellites.size());
    for (int i = 0; i < std::ssize(samples); ++i) {
      kelvin[i] = -regional_mean(model_.term_error(errors, term, i));
      means[samples[i].satellite] += kelvin[i] / satellites[samples[i].satellite].months.size();
    }
    for (int i = 0; i < std::ssize(samples); ++i) {
      sources(i, source_of_[term][model_.group_of(term, i)]) =
          kelvin[i] - means[samples[i].satellite];
    }
    std::ranges::transform(constants, means, constants.begin(), std::plus());
  }
  std::vector<double> shared(constellation_.families.size());
  std::vector<double> counts(shared.size());
  for (const Sample& sample : samples) {
    const int family = constellation_.family(sample);
    shared[family] += (constants[sample.satellite] - shared[family]) / ++counts[family];
  }
  for (int i = 0; i < std::ssize(samples); ++i) {
    sources(i, source_of_[offsets][model_.group_of(offsets, i)]) +=
        constants[samples[i].satellite] - shared[constellation_.family(samples[i])];
  }
}

void MergeSimulator::summarise(const MonthlyArrays& errors, bool keep, Draw& result) const {
  const auto [first, last] = errors.months();
  const MonthlyArrays departures = anomalies(errors, record_.base);
  Series means{first, 1, std::vector<double>(last - first + 1)};
  for (const RegionalTrend& region : record_.regions) {
    for (int month = first; month <= last; ++month) {
      means.values[month - first] = weighted_sum(departures[month].data(), region.weights);
    }
    result.trends.push_back(trend_of(means));
  }
  for (size_t source = 0; source < sources_.size(); ++source) {
    result.source_trends.push_back(trend_of(departures.column(kSlots + source)));
  }
  if (!keep) return;
  result.member = MonthlyArrays(errors.months(), kSlots);
  for (int month = first; month <= last; ++month) {
    std::copy_n(errors[month].begin(), kSlots, result.member[month].begin());
  }
}

}  // namespace mwcdr::merge
