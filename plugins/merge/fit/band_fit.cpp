// The fit of zonal profiles (Mears and Wentz 2009, 3c; RSS C-ATBD 3.4.1.2). For each row and
// surface:
//
//   band mean(first - second) = offset(first) - offset(second) + term(first) - term(second)
//
// The offsets are dropped, unless they are the term.
#include <fmt/core.h>

#include <cmath>

#include "fit/fits.hpp"

namespace mwcdr::merge {
namespace {

// Each band of data, and the slots that are fitted from it.
struct Bands {
  std::vector<LatitudeBand> data, slots;
};

Bands bands_of(const TermDesign& design) {
  std::vector<LatitudeBand> surfaces{
      {0, kRows - 1, true, design.surfaces == MWCDR_SURFACES_TOGETHER}};
  if (design.surfaces == MWCDR_SURFACES_APART) surfaces.push_back({0, kRows - 1, false, true});
  if (design.band_rows == MWCDR_ALL_ROWS) return {surfaces, surfaces};
  Bands bands;
  const int reach = design.band_rows / 2;
  for (const LatitudeBand& surface : surfaces) {
    for (int row = 0; row < kRows; ++row) {
      bands.data.push_back({std::max(row - reach, 0), std::min(row + reach, kRows - 1),
                            surface.ocean, surface.land});
      bands.slots.push_back({row, row, surface.ocean, surface.land});
    }
  }
  return bands;
}

// A boxcar over the rows that have a value.
Zonal smooth_rows(const Zonal& values, int width) {
  Zonal smooth;
  for (int slot = 0; slot < kSlots; ++slot) {
    const int row = slot % kRows;
    float sum = 0;
    float count = 0;
    for (int step = -std::min(width / 2, row); step <= width / 2 && row + step < kRows; ++step) {
      if (std::isnan(values[slot + step])) continue;
      sum += values[slot + step];
      ++count;
    }
    smooth[slot] = sum / count;
  }
  return smooth;
}

class BandFit {
 public:
  BandFit(const Problem& problem, const std::vector<int>& terms, const Differences& residuals)
      : problem_(problem),
        terms_(terms),
        leader_(problem.model.term(terms.front())),
        bands_(bands_of(leader_.design())),
        rows_(usable_rows()),
        equations_(equations_for(kGlobe)) {
    const Constellation& constellation = problem.model.constellation();
    const std::vector<double> means = band_means(constellation, rows_, bands_.data, residuals);
    for (size_t band = 0; band < bands_.data.size(); ++band) add_solver(band, part(means, band));
    for (const int pair : rows_.pairs) {
      for (int slot = 0; slot < kSlots; ++slot) area_[slot] += constellation.pairs[pair].area[slot];
    }
  }

  void operator()(const Differences& differences, Parameters& found) const {
    const std::vector<Zonal> raw = solve(differences);
    for_each_unknown([&](int term, int group, size_t k, int column) {
      Zonal profile = smooth_rows(raw[column], problem_.model.term(term).design().boxcar_rows);
      fill_gaps(profile);
      if (std::isnan(profile[0])) throw Error(unsettled(term, group));
      problem_.rules.solving->finish_profile(profile, raw[column], area_);
      Zonal& sum = problem_.model.coefficients(found, term, group)[k];
      for (int slot = 0; slot < kSlots; ++slot) sum[slot] += profile[slot];
    });
    for (const int term : terms_) fix_relative_level(problem_, term, found);
  }

 private:
  struct BandSolver {
    size_t band;
    LeastSquares solver;
    std::vector<double> pull;  // by column
  };

  // With the place of each among its group's columns, and among those of the equations.
  void for_each_unknown(const std::function<void(int, int, size_t, int)>& action) const {
    for (const int term : terms_) {
      for (int group = 0; group < std::ssize(problem_.support.fitted[term]); ++group) {
        const int first = equations_.column(term, group);
        for (size_t k = 0; k < problem_.model.term(term).columns() && first != Equations::kNone;
             ++k) {
          action(term, group, k, first + static_cast<int>(k));
        }
      }
    }
  }

  Rows usable_rows() const {
    const Solving& solving = *problem_.rules.solving;
    return solving.rows(problem_, [&](const Pair& pair) {
      const bool compares = leader_.is_relative() ? problem_.model.constellation().family(pair) >= 0
                                                  : solving.is_comparable(problem_, pair);
      const auto has_basis = [&](int term) { return problem_.has_basis(term, pair); };
      const auto is_fitted = [&](int term) {
        return problem_.is_fitted(term, pair.first) || problem_.is_fitted(term, pair.second);
      };
      return compares && std::ranges::all_of(terms_, has_basis) &&
             std::ranges::any_of(terms_, is_fitted);
    });
  }

  Equations equations_for(const LatitudeBand& band) const {
    const size_t satellites = problem_.model.constellation().satellites.size();
    Unknowns unknowns{.offset = std::vector<bool>(satellites, !leader_.is_offsets())};
    for (const int term : terms_) unknowns.terms[term] = problem_.unknown_groups(term);
    return {problem_.model, rows_, {band}, unknowns};
  }

  std::span<const double> part(const std::vector<double>& means, size_t band) const {
    return std::span(means).subspan(band * rows_.pairs.size(), rows_.pairs.size());
  }

  void add_solver(size_t band, std::span<const double> means) {
    const LatitudeBand& extent = bands_.data[band];
    const bool is_uniform = std::ranges::all_of(terms_, [&](int term) {
      return problem_.model.term(term).design().basis == MWCDR_BASIS_UNIFORM;
    });
    LeastSquares solver(is_uniform ? equations_.design() : equations_for(extent).design(),
                        band_weights(problem_.model.constellation(), rows_, extent));
    if (solver.rank() == 0) return;
    const double variance = fit_variances(solver, rows_, means)[0];
    std::vector<double> pull(equations_.design()->columns);
    for_each_unknown([&](int term, int /*group*/, size_t k, int column) {
      pull[column] = prior_weight(problem_.model.term(term).design(), k,
                                  extent.land ? kLand : kOcean, variance);
    });
    if (std::ranges::max(pull) > 0) solver.pull_to_zero(pull);
    solvers_.push_back({band, std::move(solver), std::move(pull)});
  }

  // A profile for each column of the equations; NaN where nothing settles it.
  std::vector<Zonal> solve(const Differences& differences) const {
    const std::vector<double> means =
        band_means(problem_.model.constellation(), rows_, bands_.data, differences);
    Zonal missing;
    missing.fill(kMissing);
    std::vector<Zonal> profiles(equations_.design()->columns, missing);
    for (const auto& [band, solver, pull] : solvers_) {
      const std::vector<double> solution = solver.solve(part(means, band));
      for (size_t i = 0; i < profiles.size(); ++i) {
        if (pull[i] == 0 && !solver.is_determined(i)) continue;
        bands_.slots[band].fill(profiles[i], static_cast<float>(solution[i]));
      }
    }
    return profiles;
  }

  std::string unsettled(int term, int group) const {
    const std::string name = describe_group(problem_.model, term, group);
    if (leader_.is_offsets()) {
      return fmt::format("at no latitude does a chain of overlaps tie {} to {}", name,
                         problem_.model.constellation().describe(problem_.support.anchor[group]));
    }
    const TermDesign& design = problem_.model.term(term).design();
    return fmt::format("at no latitude do the overlaps settle the {} of {}{}{}", design.label, name,
                       design.remedy.empty() ? "" : ". ", design.remedy);
  }

  Problem problem_;
  std::vector<int> terms_;
  const ModelTerm& leader_;
  Bands bands_;
  Rows rows_;
  Equations equations_;  // every band has these columns
  std::vector<BandSolver> solvers_;
  Zonal area_{};  // of all pairs
};

}  // namespace

Fit band_fit(const Problem& problem, const std::vector<int>& terms, const Differences& residuals) {
  return BandFit(problem, terms, residuals);
}

}  // namespace mwcdr::merge
