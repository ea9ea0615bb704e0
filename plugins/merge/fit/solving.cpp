// All that differs between solving a term at a time and solving jointly.
#include "fit/solving.hpp"

#include <cmath>

namespace mwcdr::merge {
namespace {

class Stepwise : public Solving {
 public:
  Rows rows(const Problem& problem, const PairFilter& wanted) const override {
    return independent_rows(problem.model.constellation(), wanted);
  }
  bool is_comparable(const Problem& problem, const Pair& pair) const override {
    return problem.model.constellation().family(pair) >= 0;
  }
  std::vector<int> fitted_with_means(const FitRules& /*rules*/) const override { return {}; }
  bool shares_bands(const ModelTerm& /*first*/, const ModelTerm& /*second*/) const override {
    return false;
  }
  void finish_profile(Zonal& /*smooth*/, const Zonal& /*raw*/,
                      const Zonal& /*area*/) const override {}
};

class Joint : public Solving {
 public:
  Rows rows(const Problem& problem, const PairFilter& wanted) const override {
    return correlated_rows(problem.model.constellation(), wanted, problem.support.variance);
  }

  // A pair from two families counts only if both sides are modelled, since one side's terms would
  // else be fitted to the other's errors.
  bool is_comparable(const Problem& problem, const Pair& pair) const override {
    return problem.model.constellation().family(pair) >= 0 ||
           (is_modelled(problem, pair.first) && is_modelled(problem, pair.second));
  }

  std::vector<int> fitted_with_means(const FitRules& rules) const override {
    std::vector<int> terms;
    for (int i = 0; i < std::ssize(rules.terms); ++i) {
      const ModelTerm& term = *rules.terms[i];
      if (rules.lists(i) && term.design().fit == MWCDR_FIT_BANDS && !term.is_offsets()) {
        terms.push_back(i);
      }
    }
    return terms;
  }

  bool shares_bands(const ModelTerm& first, const ModelTerm& second) const override {
    return !first.is_relative() && !second.is_relative() &&
           first.design().surfaces == second.design().surfaces &&
           first.design().band_rows == second.design().band_rows;
  }

  // Smoothing shifts the area mean wherever the area varies with latitude.
  void finish_profile(Zonal& smooth, const Zonal& raw, const Zonal& area) const override {
    for (const int surface : {kOcean, kLand}) {
      double shift = 0;
      double total = 0;
      for (int slot = slot_of(surface, 0); slot < slot_of(surface, kRows); ++slot) {
        if (std::isnan(raw[slot])) continue;
        shift += area[slot] * (raw[slot] - smooth[slot]);
        total += area[slot];
      }
      for (int row = 0; row < kRows && total > 0; ++row) {
        smooth[slot_of(surface, row)] += shift / total;
      }
    }
  }

 private:
  // It has offsets, and each listed term that its whole family shares.
  static bool is_modelled(const Problem& problem, int sample) {
    bool has_offsets = false;
    for (const int step : problem.rules.steps) {
      const ModelTerm& term = problem.model.term(step);
      if (term.is_by_family() && !problem.is_fitted(step, sample)) return false;
      has_offsets = has_offsets || (term.is_offsets() && problem.is_fitted(step, sample));
    }
    return has_offsets;
  }
};

}  // namespace

const Solving& stepwise_solving() {
  static const Stepwise solving;
  return solving;
}

const Solving& joint_solving() {
  static const Joint solving;
  return solving;
}

}  // namespace mwcdr::merge
