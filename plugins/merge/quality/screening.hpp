// Quality control of satellite-months, before anything is fitted for the record.
#pragma once

#include "method/rules.hpp"
#include "quality/faults.hpp"

namespace mwcdr::merge {

// What a drift or step may have left in a satellite's months: a standard error, in K, for each of
// them.
struct DriftDoubt {
  int satellite;
  Months months;
  double size;  // K/decade, or for a step K
  bool is_step = false;

  double at(const Sample& sample) const;
};

struct Screened {
  Constellation constellation;
  std::vector<Suspect> lifelong_drifts;  // by satellite
  std::vector<DriftDoubt> doubts;
};

// Selects the months, refers part-months to whole ones, leaves out bad ones and names drifts.
Screened screen_months(std::vector<SatelliteSeries> satellites, Map land, const Rules& rules,
                       int workers, MergeLog& log);

}  // namespace mwcdr::merge
