// One simulated merge: errors of the size that the data show are planted, and the method is run on
// them. What it smooths, shrinks or leaves out is its error.
#pragma once

#include <mwcdr/monthly_arrays.hpp>

#include "fit/estimator.hpp"
#include "uncertainty/noise.hpp"

namespace mwcdr::merge {

struct EnsembleOptions {
  size_t draws;    // 0, or at least 40
  size_t members;  // the first draws, whose errors are kept
  uint64_t seed;
  double diurnal_error;  // as a share of the grids' diurnal adjustment
  int workers;
};

struct Draw {
  Parameters errors{};
  double trend = 0;                     // its error in the global mean, K/decade
  std::vector<double> source_trends{};  // the same, by source
  MonthlyArrays member{};               // its error in each slot, K
};

class MergeSimulator {
 public:
  // `best` is the fit of the error model. `record` gives the cells that have values.
  MergeSimulator(const Model& model, const Estimator& method, const Problem& error_model,
                 const Parameters& best, const MonthlyArrays& record, Months base);

  const Model& model() const { return model_; }
  bool knows_noise() const { return noise_.is_known(); }
  // Noise, the grids' diurnal adjustment, and each term of each family or satellite.
  const Names& sources() const { return sources_; }
  // The same for a given seed and number, on any thread.
  Draw draw(size_t number, const EnsembleOptions& options) const;

 private:
  void name_sources(bool by_family, const Names& groups);
  Parameters plant(std::mt19937_64& random) const;
  void plant_usual(int term, const mwcdr_term_draw& draw, std::span<Zonal> planted) const;
  Differences differ(const std::vector<Zonal>& sampling, float scale) const;
  void write_errors(int sample, const Zonal& sampling, float scale, const Parameters& errors,
                    std::span<float> values) const;
  void summarise(const MonthlyArrays& errors, bool keep, Draw& result) const;

  const Model& model_;
  const Constellation& constellation_;
  const Estimator& method_;
  const Support& best_support_;
  Parameters best_;  // zero where not fitted
  NoiseModel noise_;
  Months base_;
  std::vector<Zonal> areas_;  // of the record, by month
  Names sources_;
  std::vector<std::vector<size_t>> source_of_;  // by term and group
};

}  // namespace mwcdr::merge
