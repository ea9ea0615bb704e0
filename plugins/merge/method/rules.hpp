// How one layer is to be merged: a method's [merge] table and the user's options.
// docs/merge.md describes each key.
#pragma once

#include "model/model_term.hpp"

namespace mwcdr::merge {

class Solving;

// A row of a table of months.
struct MonthRule {
  std::string platform;
  bool use;  // else drop
  Months months;
  std::string note;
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

  std::vector<MonthRule> month_table;
  bool table_is_binding = false;  // even where no other satellite covers a month
  Rerun rerun{};
  double thin_share = 0;
  double pentad_share = 0;  // 0 to fit monthly means
  bool one_family = false;
  int join_degree = -1;  // of the spherical harmonics; negative for none

  FitRules fit;
  // The fullest fit, which tells how large the errors are. It has the same terms in the same order.
  FitRules error_model;
};

}  // namespace mwcdr::merge
