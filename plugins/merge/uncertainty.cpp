#include "uncertainty.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>
#include <numeric>

#include "join.hpp"
#include "noise.hpp"

namespace mwcdr::merge {
namespace {

// A draw's series has the slots, and then the global mean of each source of error as a column of
// its own, so that averaging and joining carry both to the record.
struct Sources {
  static constexpr size_t kNoise = kSlots;
  static constexpr size_t kAdjustment = kSlots + 1;

  explicit Sources(const Constellation& all)
      : names{"sampling noise", "model diurnal adjustment"}, families(all.families.size()) {
    for (const std::string& family : all.families) names.push_back(family + " diurnal term");
    for (const Satellite& satellite : all.satellites) {
      for (const char* part : {" offset", " target factor", " scene factor"}) {
        names.push_back(satellite.name + part);
      }
    }
  }
  size_t width() const { return kSlots + names.size(); }
  static size_t diurnal(int family) { return kSlots + 2 + family; }
  // Then its target factor and its scene factor.
  size_t offset(int satellite) const { return kSlots + 2 + families + 3 * satellite; }

  Names names;
  size_t families;
};

struct Draw {
  Parameters errors;
  double trend = 0;
  std::vector<double> source_trends{};
  Series member{{0, 0}, 0};
};

class Simulator {
 public:
  Simulator(const Problem& problem, const Estimator& method, const Support& model_support,
            const Parameters& model, const Series& record, MonthSpan base)
      : noise(problem.all, model_support, model),
        sources(problem.all),
        all_(problem.all),
        method_(method),
        support_(model_support),
        model_(model),
        base_(base) {
    for (int month = record.months().first; month <= record.months().last; ++month) {
      areas_.push_back(SurfaceSplit(record[month], all_.land).area());
    }
  }

  Draw draw(size_t number, const EnsembleOptions& options) const {
    std::seed_seq seeds{options.seed & 0xffffffffU, options.seed >> 32, uint64_t{number}};
    std::mt19937_64 random(seeds);
    const float scale = options.diurnal_error * std::normal_distribution<>()(random);
    // Its negative is planted, so that adding what the merge finds leaves the errors.
    Draw result{plant(random)};
    const std::vector<Zonal> sampling = noise.draw(random);
    result.errors.combine(method_.repeat(residuals(all_, result.errors, differ(sampling, scale))),
                          [](float& planted, float found) { planted += found; });
    const Series errors = merge_errors([&](size_t i, std::span<float> values) {
      write_errors(all_.samples[i], sampling[i], scale, result.errors, values);
    });
    summarise(errors, number < options.members, result);
    return result;
  }

  NoiseModel noise;
  Sources sources;

 private:
  // Errors of the size that the data show: what a method smooths, shrinks or leaves out of these
  // is part of its error. The diurnal residual keeps its amplitude and gets a random phase.
  Parameters plant(std::mt19937_64& random) const {
    Parameters planted(all_);
    const double phase = std::uniform_real_distribution<>(0, 2 * M_PI)(random);
    for (size_t family = 0; family < planted.diurnal.size(); ++family) {
      for (int i = 0; i < kDiurnalTerms / 2 * kSlots; ++i) {
        const int a = i / kSlots;
        const int b = a + kDiurnalTerms / 2;
        const float sine = model_.diurnal[family][a][i % kSlots];
        const float cosine = model_.diurnal[family][b][i % kSlots];
        planted.diurnal[family][a][i % kSlots] = sine * std::cos(phase) - cosine * std::sin(phase);
        planted.diurnal[family][b][i % kSlots] = sine * std::sin(phase) + cosine * std::cos(phase);
      }
    }
    const float sign = random() % 2 == 0 ? 1 : -1;
    for (size_t i = 0; i < planted.target.size(); ++i) {
      if (support_.target[i]) {
        planted.target[i] = typical_target(i) * std::normal_distribution<>()(random);
      }
      planted.scene[i] = sign * model_.scene[i];
      planted.offsets[i] = method_.parameters().offsets[i];
      for (float& offset : planted.offsets[i]) offset *= sign;
    }
    return planted;
  }

  // The rms factor of the satellite's family.
  double typical_target(size_t satellite) const {
    double squares = 0;
    double count = 0;
    for (size_t i = 0; i < model_.target.size(); ++i) {
      if (!support_.target[i] || all_.satellites[i].family != all_.satellites[satellite].family) {
        continue;
      }
      squares += model_.target[i] * model_.target[i];
      ++count;
    }
    return std::sqrt(squares / count);
  }

  Differences differ(const std::vector<Zonal>& sampling, float scale) const {
    Differences differences(all_.pairs.size());
    for (size_t i = 0; i < differences.size(); ++i) {
      const int first = all_.pairs[i].first;
      const int second = all_.pairs[i].second;
#pragma omp simd
      for (int slot = 0; slot < kSlots; ++slot) {
        differences[i][slot] = sampling[first][slot] - sampling[second][slot] +
                               scale * (all_.samples[first].diurnal_adjustment[slot] -
                                        all_.samples[second].diurnal_adjustment[slot]);
      }
    }
    return differences;
  }

  void write_errors(const Sample& sample, const Zonal& sampling, float scale,
                    const Parameters& errors, std::span<float> values) const {
    const int satellite = sample.satellite;
    const Zonal removed = zonal_error(all_, errors, sample);
    const float target = errors.target[satellite];
#pragma omp simd
    for (int slot = 0; slot < kSlots; ++slot) {
      values[slot] = sampling[slot] + scale * sample.diurnal_adjustment[slot] - removed[slot] -
                     target * sample.zonal_target[slot];
    }
    const auto mean = [&](const Zonal& field) { return kGlobe.mean(field, sample.area); };
    const double offset = mean(errors.offsets[satellite]);
    const double scene =
        errors.scene[satellite] * mean(all_.scene[all_.family(sample)][sample.month % 12]);
    std::fill(values.begin() + kSlots, values.end(), 0);
    values[Sources::kNoise] = mean(sampling);
    values[Sources::kAdjustment] = scale * mean(sample.diurnal_adjustment);
    values[Sources::diurnal(all_.family(sample))] = offset + scene - mean(removed);
    values[sources.offset(satellite)] = -offset;
    values[sources.offset(satellite) + 1] = -target * mean(sample.zonal_target);
    values[sources.offset(satellite) + 2] = -scene;
  }

  Series merge_errors(const std::function<void(size_t, std::span<float>)>& write) const {
    Series errors = average_family(all_, 0, sources.width(), write);
    for (int family = 1; family < std::ssize(all_.families); ++family) {
      const Series added = average_family(all_, family, sources.width(), write);
      apply_join(errors, added, fit_join(errors, added));
    }
    return errors;
  }

  void summarise(const Series& errors, bool keep, Draw& result) const {
    const auto [first, last] = errors.months();
    const Series departures = anomalies(errors, base_);
    Series global(errors.months(), 1);
    if (keep) result.member = Series(errors.months(), kSlots);
    for (int month = first; month <= last; ++month) {
      Zonal slots;
      std::copy_n(departures[month].begin(), kSlots, slots.begin());
      global[month][0] = kGlobe.mean(slots, areas_[month - first]);
      if (keep) std::copy_n(errors[month].begin(), kSlots, result.member[month].begin());
    }
    result.trend = trend(global);
    for (size_t column = kSlots; column < sources.width(); ++column) {
      result.source_trends.push_back(trend(departures, column));
    }
  }

  const Constellation& all_;
  const Estimator& method_;
  const Support& support_;
  const Parameters& model_;
  MonthSpan base_;
  std::vector<Zonal> areas_;  // of the record, by month
};

// The value that a further draw stays below with this probability.
double quantile(std::vector<double> values, double probability) {
  std::sort(values.begin(), values.end());
  const double place = probability * (values.size() + 1) - 1;
  const auto below = static_cast<size_t>(place);
  return std::lerp(values[below], values[below + 1], place - below);
}

// Each source's covariance with their sum, so one that offsets another has a negative share.
std::vector<double> variance_shares(const std::vector<Draw>& draws) {
  std::vector<double> shares(draws.front().source_trends.size());
  double variance = 0;
  for (const Draw& draw : draws) {
    const double total = std::accumulate(draw.source_trends.begin(), draw.source_trends.end(), 0.0);
    for (size_t i = 0; i < shares.size(); ++i) shares[i] += draw.source_trends[i] * total;
    variance += total * total;
  }
  for (double& share : shares) share /= variance;
  return shares;
}

}  // namespace

Uncertainty find_uncertainty(const Problem& problem, const Estimator& method,
                             const Support& model_support, const Parameters& model,
                             const Series& anomalies, MonthSpan base,
                             const EnsembleOptions& options) {
  const Parameters zero(problem.all);
  Uncertainty result{zero};
  const Simulator simulator(problem, method, model_support, model, anomalies, base);
  if (options.draws == 0 || !simulator.noise.is_known()) {
    result.errors.combine(zero, [](float& error, float) { error = kMissing; });
    return result;
  }
  std::vector<Draw> draws(options.draws, Draw{zero});
  parallel_for(draws.size(), options.workers,
               [&](size_t i) { draws[i] = simulator.draw(i, options); });

  double squares = 0;
  for (Draw& draw : draws) {
    result.errors.combine(draw.errors, [](float& sum, float error) { sum += error * error; });
    result.trend_errors.push_back(draw.trend);
    squares += draw.trend * draw.trend;
    if (result.members.size() < options.members) result.members.push_back(std::move(draw.member));
  }
  result.errors.combine(zero, [&](float& sum, float) { sum = std::sqrt(sum / draws.size()); });
  if (std::isnan(squares)) return result;
  result.spread = std::sqrt(squares / draws.size());
  result.interval = {quantile(result.trend_errors, 0.025), quantile(result.trend_errors, 0.975)};
  result.sources = simulator.sources.names;
  result.shares = variance_shares(draws);
  return result;
}

}  // namespace mwcdr::merge
