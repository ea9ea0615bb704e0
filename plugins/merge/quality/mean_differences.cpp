// Fits the terms with their priors, and tests a further column against what that fit leaves.
#include "quality/mean_differences.hpp"

#include <cmath>
#include <mwcdr/median.hpp>

namespace mwcdr::merge {
namespace {

const LatitudeBand kBand = LatitudeBand::within(50);
constexpr double kUsualNoise = 0.02;  // K; real pairs differ by 0.03 (Mears and Wentz 2009, 3b)
// K. The terms are no truer than this, so in quieter data their own flaws would pass for drifts.
constexpr double kLeastNoise = 0.01;
constexpr double kLeastWeight = 1e-6;  // of a shape's own: with less, the terms can explain it

// Every coefficient that has a basis counts, even if it is fixed or too uncertain to be removed.
Unknowns all_unknowns(const Model& model) {
  const Constellation& constellation = model.constellation();
  Unknowns unknowns{.offset = std::vector<bool>(constellation.satellites.size(), true)};
  for (int term = 0; term < model.term_count(); ++term) {
    if (!model.term(term).moves_means()) continue;
    std::vector<bool>& groups = unknowns.terms[term];
    groups.resize(model.term(term).groups(constellation));
    for (int i = 0; i < std::ssize(constellation.samples); ++i) {
      if (model.basis(term).is_known(i)) groups[model.group_of(term, i)] = true;
    }
  }
  return unknowns;
}

std::vector<double> priors_of(const Model& model, const Unknowns& unknowns,
                              const Equations& equations) {
  std::vector<double> priors(equations.design()->columns, INFINITY);
  for (const auto& [term, groups] : unknowns.terms) {
    const std::vector<double>& prior = model.term(term).design().prior;
    for (int group = 0; group < std::ssize(groups); ++group) {
      for (size_t k = 0; k < model.term(term).columns() && groups[group]; ++k) {
        priors[equations.column(term, group) + k] = std::max(prior[2 * k], prior[2 * k + 1]);
      }
    }
  }
  return priors;
}

}  // namespace

double robust_spread(std::vector<double> values, double fitted, double usual) {
  constexpr double kUsualCount = 3;
  constexpr double kSpreadPerMedian = 1.4826;  // for a normal distribution
  const auto count = static_cast<double>(values.size());
  if (count <= fitted) return usual;
  for (double& value : values) value = std::abs(value);
  const double spread = kSpreadPerMedian * median_of(std::move(values));
  return std::sqrt((count * spread * spread + kUsualCount * usual * usual) /
                   (count - fitted + kUsualCount));
}

MeanDifferences::MeanDifferences(const Model& model)
    : constellation_(model.constellation()),
      rows_(correlated_rows(
          constellation_, [&](const Pair& pair) { return !constellation_.fills_gap(pair); },
          std::vector<double>(constellation_.families.size(), 1))),
      weights_(band_weights(constellation_, rows_, kBand)),
      values_(band_means(constellation_, rows_, {kBand}, constellation_.observed)),
      rows_of_(constellation_.samples.size()),
      noise_(constellation_.families.size() + 1, kUsualNoise) {
  for (const Sample& sample : constellation_.samples)
    company_.push_back(constellation_.family(sample));
  for (size_t row = 0; row < rows_.pairs.size(); ++row) {
    const Pair& pair = constellation_.pairs[rows_.pairs[row]];
    for (const int sample : {pair.first, pair.second}) {
      rows_of_[sample].push_back(row);
      if (constellation_.family(pair) < 0) company_[sample] = constellation_.families.size();
    }
  }
  const Unknowns unknowns = all_unknowns(model);
  const Equations equations(model, rows_, {kBand}, unknowns);
  terms_ = equations.design();
  priors_ = priors_of(model, unknowns, equations);
  fit();
}

std::map<size_t, double> MeanDifferences::column_of(const ErrorShape& shape) const {
  std::map<size_t, double> column;
  for (const auto& [sample, share] : shape) {
    for (const size_t row : rows_of_[sample]) {
      column[row] += constellation_.pairs[rows_.pairs[row]].first == sample ? share : -share;
    }
  }
  return column;
}

// By the Frisch-Waugh theorem: only the part of the column that the design lacks is of use.
MeanDifferences::Estimate MeanDifferences::estimate(const ErrorShape& shape) const {
  std::vector<double> shared(design_->columns);
  double own = 0;
  double product = 0;
  for (const auto& [row, value] : column_of(shape)) {
    const double weighted = weights_[row] * value;
    own += weighted * value;
    product += weighted * residuals_[row];
    for (size_t k = 0; k < shared.size(); ++k) shared[k] += weighted * (*design_)(row, k);
  }
  double weight = own;
  for (size_t i = 0; i < shared.size(); ++i) {
    for (size_t j = 0; j < shared.size() && shared[i] != 0; ++j) {
      weight -= shared[i] * solver_->covariance(i, j) * shared[j];
    }
  }
  return weight > kLeastWeight * own ? Estimate{product / weight, weight} : Estimate{};
}

void MeanDifferences::allow_for(const ErrorShape& shape) {
  allowed_.push_back(shape);
  fit();
}

void MeanDifferences::take_back() {
  allowed_.pop_back();
  fit();
}

void MeanDifferences::fit() {
  Matrix design(terms_->rows, terms_->columns + allowed_.size());
  for (size_t row = 0; row < design.rows; ++row) {
    std::copy_n(&terms_->values[row * terms_->columns], terms_->columns, &design(row, 0));
  }
  for (size_t k = 0; k < allowed_.size(); ++k) {
    for (const auto& [row, value] : column_of(allowed_[k]))
      design(row, terms_->columns + k) = value;
  }
  design_ = std::make_shared<const Matrix>(std::move(design));
  solver_.emplace(design_, weights_);
  std::vector<double> pull(design_->columns);
  // The priors are weighed against the noise, which the fit itself must first tell.
  double noise = kUsualNoise;
  for (int round = 0; round < 2; ++round) {
    for (size_t k = 0; k < priors_.size(); ++k) pull[k] = std::pow(noise / priors_[k], 2);
    solver_->pull_to_zero(pull);
    residuals_ = solver_->predict(solver_->solve(values_));
    for (size_t row = 0; row < values_.size(); ++row)
      residuals_[row] = values_[row] - residuals_[row];
    measure_noise();
    noise = std::ranges::min(noise_);
  }
}

void MeanDifferences::measure_noise() {
  std::vector<std::vector<double>> departures(noise_.size());
  for (int sample = 0; sample < std::ssize(company_); ++sample) {
    const Estimate own = estimate({{sample, 1}});
    if (own.weight > 0) departures[company_[sample]].push_back(own.size * std::sqrt(own.weight));
  }
  for (size_t i = 0; i < noise_.size(); ++i) {
    noise_[i] = std::max(robust_spread(std::move(departures[i]), 0, kUsualNoise), kLeastNoise);
  }
}

double MeanDifferences::slowness() const {
  const double lag = persistence(constellation_, rows_.pairs, residuals_);
  return (1 + lag) / (1 - lag);
}

}  // namespace mwcdr::merge
