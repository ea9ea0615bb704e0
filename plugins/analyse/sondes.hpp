// Satellite layers against radiosondes: Mears and Wentz 2009, section 5b.
#pragma once

#include "input_record.hpp"
#include "result_table.hpp"

namespace mwcdr::analyse {

// Anomalies of what the step's `instrument` would see in a layer, from a dataset of profiles, for
// the months that it has among `months`. Stations are averaged in 2.5 degree cells.
Maps layer_equivalent(const Context& context, const Dataset& profiles, const std::string& layer,
                      Months months);

// True for a series of radiosondes' yearly means by region and level, as RATPAC-A's: its columns
// have a pressure, south and north.
bool has_regional_levels(const Dataset& dataset);
// Its layer equivalent, over land, in the first region that the step's option `region` names.
Column regional_equivalent(const Context& context, const Dataset& series, const std::string& layer);

// The paper's tables 4 and 5, with a row for each pair of datasets and region.
class SondeTables {
 public:
  void add(const Context& context, const InputRecord& satellite, const std::string& sonde_name,
           const MapSeries& sondes);
  std::vector<ResultTable> summaries() const { return {trends_, scatter_}; }
  const ResultTable& series() const { return series_; }

 private:
  static Names columns(std::string_view own);

  ResultTable trends_{
      "sonde_trends",
      "Trends in K/decade. aw: area-weighted; zg: zonal, then global; srl: sampled at the sondes",
      columns("satellite_aw sonde_aw sonde_zg satellite_srl trend stderr_ar1")};
  ResultTable scatter_{"sonde_differences",
                       "Standard deviations of detrended differences, satellite less sondes, in K",
                       columns("aw_minus_aw aw_minus_zg srl_minus_aw")};
  ResultTable series_{"sonde_series", "Anomalies, in K",
                      columns("date satellite_aw sonde_aw sonde_zg satellite_srl")};
};

}  // namespace mwcdr::analyse
