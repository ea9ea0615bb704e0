// Weighs the pairs, takes their band means, and lays out the design matrix.
#include "fit/equations.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>
#include <set>

namespace mwcdr::merge {
namespace {

// Pairs are taken a block at a time, so that the sums over a band run along the pairs.
constexpr size_t kBlock = 16;
using Lanes = std::array<float, kBlock>;
using Block = std::array<Lanes, kSlots>;

MWCDR_VECTORISED Lanes block_means(const Block& areas, const Block& values,
                                   const LatitudeBand& band) {
  Lanes sum{};
  Lanes area{};
  for (int surface = band.ocean ? kOcean : kLand; surface <= (band.land ? kLand : kOcean);
       ++surface) {
    for (int slot = slot_of(surface, band.first); slot <= slot_of(surface, band.last); ++slot) {
#pragma omp simd
      for (size_t i = 0; i < kBlock; ++i) {
        sum[i] += areas[slot][i] * values[slot][i];
        area[i] += areas[slot][i];
      }
    }
  }
#pragma omp simd
  for (size_t i = 0; i < kBlock; ++i) sum[i] = or_zero(area[i] > 0, sum[i] / area[i]);
  return sum;
}

std::vector<int> allot_columns(const std::vector<bool>& wanted, size_t count, size_t width,
                               int& next) {
  std::vector<int> columns(count, Equations::kNone);
  for (size_t i = 0; i < wanted.size(); ++i) {
    if (wanted[i]) columns[i] = std::exchange(next, next + static_cast<int>(width));
  }
  return columns;
}

}  // namespace

Rows independent_rows(const Constellation& constellation, const PairFilter& wanted) {
  Rows rows;
  for (int i = 0; i < std::ssize(constellation.pairs); ++i) {
    if (wanted(constellation.pairs[i])) rows.pairs.push_back(i);
  }
  rows.weights.assign(rows.pairs.size(), 1);
  rows.freedom = rows.weights;
  return rows;
}

Rows correlated_rows(const Constellation& constellation, const PairFilter& wanted,
                     const std::vector<double>& family_variance) {
  Rows rows = independent_rows(constellation, wanted);
  std::vector<std::set<int>> company(constellation.samples.size());
  for (const int i : rows.pairs) {
    const Pair& pair = constellation.pairs[i];
    company[pair.first].insert({pair.first, pair.second});
    company[pair.second].insert({pair.first, pair.second});
  }
  const double least = *std::min_element(family_variance.begin(), family_variance.end());
  const auto weight = [&](int i) {
    const Sample& sample = constellation.samples[i];
    return sample.weight * least / family_variance[constellation.family(sample)];
  };
  for (size_t row = 0; row < rows.pairs.size(); ++row) {
    const Pair& pair = constellation.pairs[rows.pairs[row]];
    double total = 0;
    for (const int sample : company[pair.first]) total += weight(sample);
    rows.weights[row] = weight(pair.first) * weight(pair.second) / total;
    rows.freedom[row] = 2.0 / company[pair.first].size();
  }
  return rows;
}

std::vector<double> band_means(const Constellation& constellation, const Rows& rows,
                               const std::vector<LatitudeBand>& bands,
                               const Differences& differences) {
  const size_t count = rows.pairs.size();
  std::vector<double> means(bands.size() * count);
  Block areas{};
  Block values{};
  for (size_t start = 0; start < count; start += kBlock) {
    const size_t filled = std::min(kBlock, count - start);
    for (size_t i = 0; i < filled; ++i) {
      const Zonal& area = constellation.pairs[rows.pairs[start + i]].area;
      const Zonal& difference = differences[rows.pairs[start + i]];
#pragma GCC unroll 8
      for (int slot = 0; slot < kSlots; ++slot) {
        areas[slot][i] = area[slot];
        values[slot][i] = difference[slot];
      }
    }
    for (size_t band = 0; band < bands.size(); ++band) {
      const Lanes found = block_means(areas, values, bands[band]);
      std::copy_n(found.begin(), filled, &means[band * count + start]);
    }
  }
  return means;
}

std::vector<double> band_weights(const Constellation& constellation, const Rows& rows,
                                 const LatitudeBand& band) {
  std::vector<double> weights;
  double most = 0;
  for (const int pair : rows.pairs) {
    const Zonal& area = constellation.pairs[pair].area;
    double sum = 0;
    for (int row = band.first; row <= band.last; ++row) {
      sum += band.ocean ? area[slot_of(kOcean, row)] : 0;
      sum += band.land ? area[slot_of(kLand, row)] : 0;
    }
    weights.push_back(sum);
    most = std::max(most, sum);
  }
  for (size_t i = 0; i < weights.size() && most > 0; ++i) weights[i] *= rows.weights[i] / most;
  return weights;
}

Equations::Equations(const Model& model, const Rows& rows, const std::vector<LatitudeBand>& bands,
                     const Unknowns& unknowns) {
  const Constellation& constellation = model.constellation();
  const auto joins_families = [&](int i) {
    return constellation.family(constellation.pairs[i]) < 0;
  };
  std::vector<bool> joined(constellation.families.size(),
                           std::ranges::any_of(rows.pairs, joins_families));
  joined[0] = false;
  int next = 0;
  const auto allot_terms = [&](bool by_bands) {
    for (const auto& [index, wanted] : unknowns.terms) {
      const ModelTerm& term = model.term(index);
      if ((term.design().fit == MWCDR_FIT_BANDS) != by_bands) continue;
      terms_[index] = allot_columns(wanted, term.groups(constellation), term.columns(), next);
    }
  };
  allot_terms(false);
  shared_ = next;
  offset_ = allot_columns(unknowns.offset, constellation.satellites.size(), 1, next);
  drift_ = allot_columns(unknowns.drift, constellation.satellites.size(), 1, next);
  allot_terms(true);
  seasons_ = allot_columns(joined, joined.size(), annual_harmonics(0).size() - 1, next);
  block_ = next - shared_;

  Matrix design(bands.size() * rows.pairs.size(), shared_ + bands.size() * block_);
  for (size_t row = 0; row < design.rows; ++row) {
    const int band = static_cast<int>(row / rows.pairs.size());
    const int pair = rows.pairs[row % rows.pairs.size()];
    for (const int sample : {constellation.pairs[pair].first, constellation.pairs[pair].second}) {
      add_side(std::span(design.values).subspan(row * design.columns, design.columns), model, pair,
               sample, band, bands[band]);
    }
  }
  design_ = std::make_shared<const Matrix>(std::move(design));
}

int Equations::column(int term, int group, int band) const {
  const auto columns = terms_.find(term);
  return columns == terms_.end() ? kNone : in_band(columns->second[group], band);
}

void Equations::add_side(std::span<double> row, const Model& model, int pair_index, int sample,
                         int band, const LatitudeBand& extent) const {
  const Constellation& constellation = model.constellation();
  const Pair& pair = constellation.pairs[pair_index];
  const double sign = sample == pair.first ? 1 : -1;
  const auto add = [&](int first, size_t k, double value) {
    if (first != kNone) row[first + k] += sign * value;
  };
  for (const auto& [term, unused] : terms_) {
    const int first = column(term, model.group_of(term, sample), band);
    const BasisColumns basis = model.basis(term).in_pair(pair_index, sample);
    for (size_t k = 0; k < model.term(term).columns(); ++k) {
      add(first, k, basis.mean(k, extent, pair.area));
    }
  }
  const int index = constellation.samples[sample].satellite;
  const int month = constellation.samples[sample].month;
  const Satellite& satellite = constellation.satellites[index];
  const double middle = (satellite.months.front() + satellite.months.back()) / 2.0;
  add(offset(index, band), 0, 1);
  add(drift(index, band), 0, (month - middle) / kMonthsPerDecade);
  for (size_t k = 1; k < annual_harmonics(month).size() && constellation.family(pair) < 0; ++k) {
    add(in_band(seasons_[satellite.family], band), k - 1, annual_harmonics(month)[k]);
  }
}

std::vector<double> residual_variances(const LeastSquares& fit, const Rows& rows,
                                       std::span<const double> values) {
  const size_t count = rows.pairs.size();
  const std::vector<double> fitted = fit.predict(fit.solve(values));
  std::vector<double> variances;
  double total = 0;
  for (size_t start = 0; start < values.size(); start += count) {
    double squares = 0;
    double freedom = 0;
    for (size_t i = start; i < start + count; ++i) {
      squares += fit.weights()[i] * (values[i] - fitted[i]) * (values[i] - fitted[i]);
      if (fit.weights()[i] > 0) freedom += rows.freedom[i - start];
    }
    variances.push_back(squares / freedom);
    total += freedom;
  }
  const double left = total - fit.rank();
  for (double& variance : variances) variance *= left > 0.5 ? total / left : kMissing;
  return variances;
}

double persistence(const Constellation& constellation, const std::vector<int>& pairs,
                   std::span<const double> values) {
  std::map<std::pair<int, int>, std::pair<int, double>> latest;  // month and value, by satellites
  double products = 0;
  double squares = 0;
  for (size_t i = 0; i < pairs.size(); ++i) {
    const Pair& pair = constellation.pairs[pairs[i]];
    auto& [month, value] =
        latest[{constellation.first_satellite(pair), constellation.second_satellite(pair)}];
    if (month == constellation.month(pair) - 1) products += value * values[i];
    squares += values[i] * values[i];
    month = constellation.month(pair);
    value = values[i];
  }
  return squares > 0 ? std::clamp(products / squares, 0.0, 0.9) : 0;
}

}  // namespace mwcdr::merge
