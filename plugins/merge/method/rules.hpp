// How one layer is to be merged: a method's [merge] table and the user's options.
// docs/merge.md describes each key.
#pragma once

#include <mwcdr/maps.hpp>

#include "model/model_term.hpp"

namespace mwcdr::merge {

class Solving;

// A row of a table of months.
struct MonthRule {
  enum Action : uint8_t { kUse, kDrop, kDoubt, kRestore };

  std::string platform;
  Action action;
  Months months;
  std::string note;
  std::string instrument;  // "" for any
  int channel;             // 0 for any
};

// The checks of satellite-months that are on.
struct Checks {
  bool part_months = true;
  bool outliers = true;
  bool drifts = true;
  bool noise = true;
};

// One family is used only within these months.
struct Rerun {
  std::string name;
  std::string family;
  Months months;
};

// Which terms are fitted, and how.
struct FitRules {
  bool lists(int term) const { return std::ranges::count(steps, term) > 0; }

  Terms terms;             // the published four, listed or not, and then any others
  std::vector<int> steps;  // places in `terms`, in the order of fitting
  const Solving* solving = nullptr;
  Names references;  // satellites whose offsets are zero
};

struct Rules {
  std::string method;
  std::string version;  // in file names
  Months base;

  std::vector<Region> regions;  // the first is that of the summary trend
  bool flags_high_ground = false;

  std::vector<MonthRule> method_months;
  std::vector<MonthRule> own_months;  // these hold even where no other satellite covers a month
  Rerun rerun{};
  double thin_share = 0;
  bool keeps_thin = false;
  Checks checks;
  bool removes_drifts = false;
  bool uses_nodes = false;
  double pentad_share = 0;  // 0 to fit monthly means
  bool one_family = false;
  int join_degree = -1;  // of the spherical harmonics; negative for none

  FitRules fit;
  // The fullest fit, which tells how large the errors are. It has the same terms in the same order.
  FitRules error_model;
  Terms screening_terms;  // those of the error model again, for the months before they are screened
};

}  // namespace mwcdr::merge
