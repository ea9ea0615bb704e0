// What the steps fit-scan and correct-scan share: gathering grids, and saving the fitted tables.
#pragma once

#include <mwcdr/step.hpp>

#include "scan/life_fit.hpp"

namespace mwcdr::tables {

inline constexpr Option kRollWindowOption{"window", MWCDR_OPTION_INTEGER, "13",
                                          "the length of the running mean that smooths the roll",
                                          "months"};

// By a grid's attribute scan_corrections.
inline bool is_corrected(const std::string& stated) {
  return !stated.empty() && stated != names::kNone;
}

// Throws BadInput unless the grid has them, at their nominal angles and not yet corrected.
ZonalMeans uncorrected_view_means(const Context& context, const Dataset& dataset,
                                  const SatelliteGrid& grid);

const ScanLimits& scan_limits(const Context& context);
// Whether the instrument's usual fit is roll, and not view offsets.
bool usually_rolls(const Context& context, const std::string& instrument);

// For a step that has the options `table` and `window`.
class ScanFitter {
 public:
  explicit ScanFitter(Context context);

  // A channel's month counts once, though two layers share it.
  void add(const SatelliteGrid& grid, const ZonalMeans& views, const PentadMeans& pentads,
           int channel, bool for_roll);
  // By platform.
  const std::map<std::string, SatelliteSums>& sums() const { return sums_; }
  int window() const { return window_; }

 private:
  Context context_;
  int window_;
  std::map<std::string, SatelliteSums> sums_;
};

// Writes both tables into the output folder, so that neither is left over from an earlier fit.
void save_scan_errors(const Context& context, const std::map<std::string, ScanErrors>& by_platform);

}  // namespace mwcdr::tables
