// The user's table of bad periods, which may be a quality.csv or some of its rows.
#pragma once

#include <mwcdr/findings.hpp>
#include <mwcdr/platform_column.hpp>

namespace mwcdr::screen {

struct BadPeriod {
  bool covers(double time) const { return time >= finding.period.start && time <= last; }

  Finding finding;  // whose data, and the row that tells of them in this run's table
  double last;      // the last time that it covers
};

struct BadPeriods {
  std::vector<BadPeriod> periods;
  PlatformColumn platforms;
};

BadPeriods read_bad_periods(const Context& context, const std::string& path);

}  // namespace mwcdr::screen
