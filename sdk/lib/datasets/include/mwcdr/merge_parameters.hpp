// What a record or a parameters file says of its merge: who flew when, the fitted terms, the
// differences between satellites and the errors. docs/merge-files.md lists the variables.
#pragma once

#include <array>
#include <mwcdr/dataset.hpp>
#include <optional>

namespace mwcdr {

// The coefficients of one term of the error model.
struct FittedTerm {
  size_t column_count() const { return std::max<size_t>(columns.size(), 1); }
  // The values of one column of a satellite or family: one, or a profile by surface and latitude.
  std::span<const double> of(const std::vector<double>& all, size_t group, size_t column) const {
    return std::span(all).subspan((group * column_count() + column) * width, width);
  }

  std::string name;      // as in --fit
  std::string variable;  // its errors are <variable>_error
  std::string label{};   // such as "target factor"
  std::string long_name{};
  std::string units{};
  std::string plugin{};  // its name and version
  bool is_by_family = false;
  bool is_profile = false;
  size_t width = 1;
  Names columns{};               // empty for a single one
  Names amplitude{};             // columns whose root sum of squares is worth drawing
  std::vector<double> values{};  // missing where not fitted
  std::vector<double> errors{};
};

// Two satellites in one month.
struct Overlap {
  double time;
  int first;
  int second;
};

// First less second, K, once this term and those before it are removed.
struct DifferenceStage {
  std::string name;
  std::vector<double> zonal;  // by overlap and latitude
  std::vector<double> mean;   // by overlap, over 50S-50N
};

struct LeftOutMonth {
  std::string satellite;
  double time;
  std::string reason;
};

// Of the mean anomaly of the method's region, K/decade.
struct MergeTrend {
  double trend = kMissing;
  double spread = kMissing;
  std::array<double, 2> interval{kMissing, kMissing};  // 95%
  std::vector<double> draws{};                         // the trend of each
  Names sources{};
  std::vector<double> shares{};  // of its variance, by source
  std::string region{};
};

// K/decade, with the 95% interval of the merge.
struct StatedTrend {
  std::string region;
  std::string surface;  // all, land or ocean
  double trend;
  double spread;
  double low;
  double high;
};

struct MergeParameters {
  Names families;
  Names satellites;
  Names instruments;
  std::vector<double> mean_target;  // K, by satellite
  std::vector<double> drift;        // K/decade, likewise
  std::vector<double> drift_error;
  std::vector<double> used;           // by time and satellite: 1 if it is in the month's mean
  std::vector<double> crossing_time;  // likewise; local hours
  std::vector<double> noise;          // likewise; K, of a footprint
  std::vector<double> days;           // likewise; of scans
  std::vector<double> channels;       // by satellite; 0 for a sum, or if unknown
  std::vector<LeftOutMonth> left_out;
  std::vector<FittedTerm> terms;
  std::vector<Overlap> overlaps;
  std::vector<DifferenceStage> stages;
  MergeTrend trend;
  std::vector<StatedTrend> regions;
  std::vector<double>
      family_trend;  // K/decade: the families before it less each one, in their overlap
  std::vector<double> family_trend_error;
  std::vector<double> pentad_times;
  std::vector<double> pentad_ocean_means;  // K
};

// The dataset must have `time` and `latitude`. Throws Error if a term's variable is there already.
void add_merge_parameters(Dataset& dataset, const MergeParameters& parameters);
// None if it does not tell of a merge. A variable that is absent or has other dimensions, as after
// a user's own processing, gives missing values or an empty list.
std::optional<MergeParameters> read_merge_parameters(const Dataset& dataset);
MergeTrend read_merge_trend(const Dataset& dataset);

}  // namespace mwcdr
