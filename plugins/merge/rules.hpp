// How one layer is to be merged: a method's [merge] table and the user's options.
// docs/merge.md describes each key.
#pragma once

#include "constellation.hpp"

namespace mwcdr::merge {

enum class Term { kTarget, kDiurnal, kOffsets, kScene };
inline const Names kTermNames{"target", "diurnal", "offsets", "scene"};

enum class OffsetsBy { kSatellite, kLatitude, kSurface };

// A row of a table of months.
struct MonthRule {
  std::string platform;
  bool use;  // else drop
  MonthSpan months;
  std::string note;
};

// One family is used only within these months.
struct Rerun {
  std::string name;
  std::string family;
  MonthSpan months;
};

struct Rules {
  std::string method;
  std::string version;  // in file names
  std::string error_model;

  std::vector<MonthRule> month_table;
  bool table_is_binding = false;  // even where no other satellite covers a month
  Rerun rerun{};
  double thin_share = 0;
  double pentad_share = 0;  // 0 to fit monthly means
  bool one_family = false;

  std::vector<Term> steps;
  bool together = false;
  std::vector<Zone> target_zones;
  std::map<std::string, double> target_factors;  // fixed by hand
  double target_pull = 0;
  double target_prior = 0;
  bool detrend = false;
  int diurnal_bands = 1;
  std::array<double, 2> diurnal_prior{};  // K, by surface
  double seasonal_share = 1;
  OffsetsBy offsets_by = OffsetsBy::kSurface;
  int offset_bands = 1;
  Names references;
  Names scene_families;
  int join_degree = -1;  // of the spherical harmonics; negative for none

  bool has(Term term) const { return std::find(steps.begin(), steps.end(), term) != steps.end(); }
};

}  // namespace mwcdr::merge
