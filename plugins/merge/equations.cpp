#include "equations.hpp"

#include <cmath>
#include <mwcdr/parallel.hpp>
#include <set>

namespace mwcdr::merge {
namespace {

// Pairs are taken a block at a time, so that the sums over a zone run along the pairs.
constexpr size_t kBlock = 16;
using Lanes = std::array<float, kBlock>;
using Block = std::array<Lanes, kSlots>;

MWCDR_VECTORISED Lanes block_means(const Block& areas, const Block& values, const Zone& zone) {
  Lanes sum{};
  Lanes area{};
  for (int surface = zone.ocean ? kOcean : kLand; surface <= (zone.land ? kLand : kOcean);
       ++surface) {
    for (int slot = slot_of(surface, zone.first); slot <= slot_of(surface, zone.last); ++slot) {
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

std::vector<int> allot_columns(const std::vector<bool>& wanted, size_t count, int width,
                               int& next) {
  std::vector<int> columns(count, Equations::kNone);
  for (size_t i = 0; i < wanted.size(); ++i) {
    if (wanted[i]) columns[i] = std::exchange(next, next + width);
  }
  return columns;
}

}  // namespace

Rows independent_rows(const Constellation& all, const PairFilter& wanted) {
  Rows rows;
  for (int i = 0; i < std::ssize(all.pairs); ++i) {
    if (wanted(all.pairs[i])) rows.pairs.push_back(i);
  }
  rows.weights.assign(rows.pairs.size(), 1);
  rows.freedom = rows.weights;
  return rows;
}

Rows correlated_rows(const Constellation& all, const PairFilter& wanted,
                     const std::vector<double>& family_variance) {
  Rows rows = independent_rows(all, wanted);
  std::vector<std::set<int>> company(all.samples.size());
  for (const int i : rows.pairs) {
    const Pair& pair = all.pairs[i];
    company[pair.first].insert({pair.first, pair.second});
    company[pair.second].insert({pair.first, pair.second});
  }
  const double least = *std::min_element(family_variance.begin(), family_variance.end());
  const auto weight = [&](int i) { return least / family_variance[all.family(all.samples[i])]; };
  for (size_t row = 0; row < rows.pairs.size(); ++row) {
    const Pair& pair = all.pairs[rows.pairs[row]];
    double total = 0;
    for (const int sample : company[pair.first]) total += weight(sample);
    rows.weights[row] = weight(pair.first) * weight(pair.second) / total;
    rows.freedom[row] = 2.0 / company[pair.first].size();
  }
  return rows;
}

std::vector<double> zone_means(const Constellation& all, const Rows& rows,
                               const std::vector<Zone>& zones, const Differences& differences) {
  const size_t count = rows.pairs.size();
  std::vector<double> means(zones.size() * count);
  Block areas{};
  Block values{};
  for (size_t start = 0; start < count; start += kBlock) {
    const size_t filled = std::min(kBlock, count - start);
    for (size_t i = 0; i < filled; ++i) {
      const Zonal& area = all.pairs[rows.pairs[start + i]].area;
      const Zonal& difference = differences[rows.pairs[start + i]];
#pragma GCC unroll 8
      for (int slot = 0; slot < kSlots; ++slot) {
        areas[slot][i] = area[slot];
        values[slot][i] = difference[slot];
      }
    }
    for (size_t zone = 0; zone < zones.size(); ++zone) {
      const Lanes found = block_means(areas, values, zones[zone]);
      std::copy_n(found.begin(), filled, &means[zone * count + start]);
    }
  }
  return means;
}

std::vector<double> zone_weights(const Constellation& all, const Rows& rows, const Zone& zone) {
  std::vector<double> weights;
  double most = 0;
  for (const int pair : rows.pairs) {
    const Zonal& area = all.pairs[pair].area;
    double sum = 0;
    for (int row = zone.first; row <= zone.last; ++row) {
      sum += zone.ocean ? area[slot_of(kOcean, row)] : 0;
      sum += zone.land ? area[slot_of(kLand, row)] : 0;
    }
    weights.push_back(sum);
    most = std::max(most, sum);
  }
  for (size_t i = 0; i < weights.size() && most > 0; ++i) weights[i] *= rows.weights[i] / most;
  return weights;
}

Equations::Equations(const Constellation& all, const Rows& rows, const std::vector<Zone>& zones,
                     const Unknowns& unknowns) {
  const size_t satellites = all.satellites.size();
  const size_t families = all.families.size();
  std::vector<bool> joined(families, std::any_of(rows.pairs.begin(), rows.pairs.end(), [&](int i) {
                             return all.family(all.pairs[i]) < 0;
                           }));
  joined[0] = false;
  int next = 0;
  target_ = allot_columns(unknowns.target, satellites, 1, next);
  const int shared = next;
  offset_ = allot_columns(unknowns.offset, satellites, 1, next);
  drift_ = allot_columns(unknowns.drift, satellites, 1, next);
  diurnal_ = allot_columns(unknowns.diurnal, families, kDiurnalTerms, next);
  seasons_ = allot_columns(joined, families, 4, next);
  block_ = next - shared;

  Matrix design(zones.size() * rows.pairs.size(), shared + zones.size() * block_);
  for (size_t row = 0; row < design.rows; ++row) {
    const int zone = static_cast<int>(row / rows.pairs.size());
    const Pair& pair = all.pairs[rows.pairs[row % rows.pairs.size()]];
    add_side(design, row, zone, all, pair, all.samples[pair.first], 1);
    add_side(design, row, zone, all, pair, all.samples[pair.second], -1);
    const auto add_target = [&](int satellite, const Zonal& kelvin, double sign) {
      if (target(satellite) == kNone) return;
      const double mean = zones[zone].mean(kelvin, pair.area);
      design(row, target(satellite)) = std::isnan(mean) ? 0 : sign * mean;
    };
    add_target(all.first_satellite(pair), pair.first_target, 1);
    add_target(all.second_satellite(pair), pair.second_target, -1);
  }
  design_ = std::make_shared<const Matrix>(std::move(design));
}

void Equations::add_side(Matrix& design, size_t row, int zone, const Constellation& all,
                         const Pair& pair, const Sample& sample, double sign) const {
  const auto add = [&](int column, std::span<const double> values) {
    for (size_t i = 0; i < values.size() && column != kNone; ++i) {
      design(row, column + i) += sign * values[i];
    }
  };
  const Satellite& satellite = all.satellites[sample.satellite];
  const double middle = (satellite.months.front() + satellite.months.back()) / 2.0;
  add(offset(sample.satellite, zone), std::array{1.0});
  add(drift(sample.satellite, zone), std::array{(sample.month - middle) / 120});
  add(diurnal(satellite.family, zone), diurnal_basis(sample.crossing_time, sample.month));
  if (all.family(pair) >= 0) return;
  add(in_zone(seasons_[satellite.family], zone),
      std::span(annual_harmonics(sample.month)).subspan(1));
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

double persistence(const Constellation& all, const std::vector<int>& pairs,
                   std::span<const double> values) {
  std::map<std::pair<int, int>, std::pair<int, double>> latest;  // month and value, by satellites
  double products = 0;
  double squares = 0;
  for (size_t i = 0; i < pairs.size(); ++i) {
    const Pair& pair = all.pairs[pairs[i]];
    auto& [month, value] = latest[{all.first_satellite(pair), all.second_satellite(pair)}];
    if (month == all.month(pair) - 1) products += value * values[i];
    squares += values[i] * values[i];
    month = all.month(pair);
    value = values[i];
  }
  return squares > 0 ? std::clamp(products / squares, 0.0, 0.9) : 0;
}

}  // namespace mwcdr::merge
