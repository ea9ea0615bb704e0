// Fits the seasonal difference between two records, smooths it, and averages them.
#include "record/join.hpp"

#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/least_squares.hpp>
#include <numeric>

namespace mwcdr::merge {
namespace {

using ByCalendarMonth = std::array<double, 12>;

constexpr int kFewestJoinMonths = 10;
constexpr double kLargestLeverage = 3;  // variance of a month's offset, in that of one difference
constexpr double kFilledWeight = 1e-6;  // keeps the harmonics tame over cells without data

LeastSquares harmonic_solver(const ByCalendarMonth& counts, int terms) {
  Matrix design(12, terms);
  for (int month = 0; month < 12; ++month) {
    std::copy_n(annual_harmonics(month).begin(), terms, &design(month, 0));
  }
  return {std::make_shared<const Matrix>(std::move(design)), {counts.begin(), counts.end()}};
}

LeastSquares seasonal_solver(const ByCalendarMonth& counts) {
  LeastSquares solver = harmonic_solver(counts, kJoinTerms);
  bool holds = solver.rank() == kJoinTerms &&
               std::accumulate(counts.begin(), counts.end(), 0.0) >= kFewestJoinMonths;
  for (int month = 0; month < 12 && holds; ++month) {
    const auto& basis = annual_harmonics(month);
    double leverage = 0;
    for (int i = 0; i < kJoinTerms; ++i) {
      for (int j = 0; j < kJoinTerms; ++j)
        leverage += basis[i] * basis[j] * solver.covariance(i, j);
    }
    holds = leverage <= kLargestLeverage;
  }
  return holds ? solver : harmonic_solver(counts, 1);
}

struct JoinSums {
  ByCalendarMonth counts{};
  ByCalendarMonth sums{};
  double squares = 0;
};

std::vector<JoinSums> sum_differences(const MonthlyArrays& record, const MonthlyArrays& family) {
  std::vector<JoinSums> columns(record.width());
  for (int month = record.months().first; month <= record.months().last; ++month) {
    if (!record.has(month) || !family.has(month)) continue;
    for (size_t i = 0; i < columns.size(); ++i) {
      const double difference = record[month][i] - family[month][i];
      if (std::isnan(difference)) continue;
      ++columns[i].counts[month % 12];
      columns[i].sums[month % 12] += difference;
      columns[i].squares += difference * difference;
    }
  }
  return columns;
}

void fill_from_rows(Map& map) {
  Zonal rows;
  const auto means = row_means(map, map);
  for (int row = 0; row < kRows; ++row) LatitudeBand{row, row}.fill(rows, means[row]);
  fill_gaps(rows);
  for (int cell = 0; cell < kCells; ++cell) {
    if (std::isnan(map[cell])) map[cell] = rows[cell / kColumns];
  }
}

Matrix spherical_harmonics(int degree) {
  Matrix design(kCells, (degree + 1) * (degree + 1));
  for (int row = 0; row < kRows; ++row) {
    for (int l = 0; l <= degree; ++l) {
      for (int m = -l; m <= l; ++m) {
        const double amplitude =
            std::sph_legendre(l, std::abs(m), (90 - row_latitude(row)) * kRadiansPerDegree);
        for (int column = 0; column < kColumns; ++column) {
          const double angle = m * column_longitude(column) * kRadiansPerDegree;
          design(row * kColumns + column, l * (l + 1) + m) =
              amplitude * (m < 0 ? std::sin(angle) : std::cos(angle));
        }
      }
    }
  }
  return design;
}

// Smoothing each term's map is the same as smoothing each month's. The errors of the cells are
// taken as independent and alike.
void smooth_join(Join& join, int degree, std::vector<double> weights) {
  const auto design = std::make_shared<const Matrix>(spherical_harmonics(degree));
  const LeastSquares solver(design, std::move(weights));
  for (int k = 0; k < kJoinTerms; ++k) {
    Map& term = join.terms[k];
    const auto smooth = solver.predict(solver.solve(std::vector<double>(term.begin(), term.end())));
    std::copy(smooth.begin(), smooth.end(), term.begin());
    for (float& error : join.errors[k]) error *= (degree + 1) / std::sqrt(kCells);
  }
}

}  // namespace

Map Join::offsets(int month) const {
  Map sum(terms[0].size());
  for (int k = 0; k < kJoinTerms; ++k) {
    const auto factor = static_cast<float>(annual_harmonics(month)[k]);
    for (size_t i = 0; i < sum.size(); ++i) {
      if (!std::isnan(terms[k][i])) sum[i] += factor * terms[k][i];
    }
  }
  return sum;
}

bool supports_harmonics(const std::vector<int>& months) {
  ByCalendarMonth counts{};
  for (const int month : months) ++counts[month % 12];
  return seasonal_solver(counts).rank() == kJoinTerms;
}

Join fit_join(const MonthlyArrays& record, const MonthlyArrays& family) {
  Join join;
  join.terms.fill(Map(record.width(), kMissing));
  join.errors = join.terms;
  std::map<ByCalendarMonth, LeastSquares> solvers;
  const std::vector<JoinSums> columns = sum_differences(record, family);
  for (size_t i = 0; i < columns.size(); ++i) {
    const auto& [counts, sums, squares] = columns[i];
    const double count = std::accumulate(counts.begin(), counts.end(), 0.0);
    if (count == 0) continue;
    if (!solvers.contains(counts)) solvers.emplace(counts, seasonal_solver(counts));
    const LeastSquares& solver = solvers.at(counts);
    ByCalendarMonth means;
    std::transform(sums.begin(), sums.end(), counts.begin(), means.begin(), std::divides<>());
    const std::vector<double> solution = solver.solve(means);
    const std::vector<double> fitted = solver.predict(solution);
    const double unexplained =
        squares - std::inner_product(sums.begin(), sums.end(), fitted.begin(), 0.0);
    const double freedom = count - solution.size();
    const double variance = freedom > 0 ? std::max(unexplained, 0.0) / freedom : kMissing;
    for (size_t k = 0; k < solution.size(); ++k) {
      join.terms[k][i] = solution[k];
      join.errors[k][i] = std::sqrt(variance * solver.covariance(k, k));
    }
    for (size_t k = solution.size(); k < kJoinTerms; ++k) join.terms[k][i] = 0;
  }
  return join;
}

void complete_join(Join& join, int degree) {
  std::vector<double> weights(kCells);
  for (int cell = 0; cell < kCells; ++cell) {
    weights[cell] =
        cell_area(cell / kColumns) * (std::isnan(join.terms[0][cell]) ? kFilledWeight : 1);
  }
  for (Map& term : join.terms) fill_from_rows(term);
  if (degree >= 0 && !std::isnan(join.terms[0][0])) smooth_join(join, degree, std::move(weights));
}

void apply_join(MonthlyArrays& record, const MonthlyArrays& family, const Join& join) {
  const auto [first, last] = record.months();
  for (int start = first; start < first + 12; ++start) {
    const Map offsets = join.offsets(start);
    for (int month = start; month <= last; month += 12) {
      const std::span<float> old = record[month];
      const std::span<const float> added = family[month];
#pragma omp simd
      for (size_t i = 0; i < offsets.size(); ++i) {
        const float before = old[i];
        const float adjusted = added[i] + offsets[i];
        const float both = std::isnan(adjusted) ? before : (before + adjusted) / 2;
        old[i] = std::isnan(before) ? adjusted : both;
      }
    }
  }
}

}  // namespace mwcdr::merge
