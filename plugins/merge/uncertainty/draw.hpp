// One simulated merge: errors of the size that the data show are planted, and the method is run on
// them. What it smooths, shrinks or leaves out is its error.
#pragma once

#include <mwcdr/monthly_arrays.hpp>

#include "fit/estimator.hpp"
#include "quality/screening.hpp"
#include "record/regional_trends.hpp"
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
  std::vector<double> trends{};         // its error in each region, K/decade
  std::vector<double> source_trends{};  // that of the first region, by source
  MonthlyArrays member{};               // its error in each slot, K
};

// What the draws need to know of the record. It must outlive them.
struct RecordFacts {
  Months base;
  const std::vector<RegionalTrend>& regions;
  const std::vector<DriftDoubt>& drifts;
};

class MergeSimulator {
 public:
  // `best` is the fit of the error model.
  MergeSimulator(const Model& model, const Estimator& method, const Problem& error_model,
                 const Parameters& best, RecordFacts record);

  const Model& model() const { return model_; }
  size_t region_count() const { return record_.regions.size(); }
  bool knows_noise() const { return noise_.is_known(); }
  // Noise, the grids' diurnal adjustment, any drifts, and each term of each family or satellite.
  const Names& sources() const { return sources_; }
  // The same for a given seed and number, on any thread.
  Draw draw(size_t number, const EnsembleOptions& options) const;

 private:
  void name_sources(bool by_family, const Names& groups);
  Parameters plant(std::mt19937_64& random) const;
  void plant_usual(int term, const mwcdr_term_draw& draw, std::span<Zonal> planted) const;
  // Adds to the noise what no term models. `sources` gets each sample's regional mean of each.
  void add_unmodelled(std::mt19937_64& random, float scale, std::vector<Zonal>& kelvin,
                      Matrix& sources) const;
  void add_term_sources(const Parameters& errors, Matrix& sources) const;
  double regional_mean(const Zonal& kelvin) const;
  void summarise(const MonthlyArrays& errors, bool keep, Draw& result) const;

  const Model& model_;
  const Constellation& constellation_;
  const Estimator& method_;
  const Support& best_support_;
  Parameters best_;  // zero where not fitted
  NoiseModel noise_;
  RecordFacts record_;
  Names sources_;
  std::vector<std::vector<size_t>> source_of_;  // by term and group
};

}  // namespace mwcdr::merge
