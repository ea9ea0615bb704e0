// What a fit works on: a model, the rules, and which coefficients the overlaps can settle.
#pragma once

#include "fit/equations.hpp"
#include "method/rules.hpp"

namespace mwcdr::merge {

struct Support {
  std::vector<std::vector<bool>> fitted;  // by term and group
  std::vector<int> anchor;       // by satellite: the one that stands for all that it is tied to
  std::vector<double> variance;  // by family: of a satellite's near-global monthly mean, K^2
};

// These must outlive whatever is made from it.
struct Problem {
  // Whether each satellite tied to this anchor has the term. One without it is held at zero, and
  // so sets the level of a relative term.
  bool is_fitted_throughout(int term, int anchor) const {
    for (size_t i = 0; i < support.anchor.size(); ++i) {
      if (support.anchor[i] == anchor && !support.fitted[term][i]) return false;
    }
    return true;
  }
  // The fitted groups, without the anchors that the fit of a relative term takes as zero.
  std::vector<bool> unknown_groups(int term) const {
    std::vector<bool> groups = support.fitted[term];
    if (!model.term(term).is_relative()) return groups;
    for (const int anchor : support.anchor) {
      if (is_fitted_throughout(term, anchor)) groups[anchor] = false;
    }
    return groups;
  }
  bool is_fitted(int term, int sample) const {
    return support.fitted[term][model.group_of(term, sample)];
  }
  // False if a sample lacks the basis of a coefficient that is to be fitted.
  bool has_basis(int term, const Pair& pair) const {
    return std::ranges::all_of(std::array{pair.first, pair.second}, [&](int sample) {
      return model.basis(term).is_known(sample) || !is_fitted(term, sample);
    });
  }

  const Model& model;
  const FitRules& rules;
  const Support& support;
};

// Its satellites, or the family itself.
std::vector<int> groups_in_family(const Model& model, int term, int family);
// "NOAA-6 (1979-07 to 1983-04)", or a family's name.
std::string describe_group(const Model& model, int term, int group);

}  // namespace mwcdr::merge
