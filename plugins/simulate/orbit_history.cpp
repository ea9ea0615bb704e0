// Reads orbits/history.csv, and gives a platform's mean orbit in a month.
#include "orbit_history.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>

namespace mwcdr::simulate {
namespace {

using Histories = std::map<std::string, std::map<int, MeanOrbit>>;

Histories read_histories(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform month crossing_hour height_km"});
  PlatformColumn platforms;
  Histories histories;
  for (size_t row = 0; row < table.rows(); ++row) {
    const MeanOrbit orbit{table.number_within(row, "crossing_hour", 0, 24),
                          table.number_within(row, "height_km", 400, 1000)};
    if (!histories[platforms.listed(context, table, row)]
             .emplace(table.month(row, "month"), orbit)
             .second) {
      throw BadInput(table.where(row) + ": an earlier row has this platform and month too");
    }
  }
  return histories;
}

}  // namespace

OrbitHistory::OrbitHistory(const Context& context, const std::string& platform) {
  for (const DataFile& file : context.find_all_data("orbits/history.csv")) {
    const Histories& histories = context.table(
        file.path, [&](const std::string& path) { return read_histories(context, path); });
    if (!histories.contains(platform)) continue;
    rows_ = &histories.at(platform);
    return;
  }
  throw UsageError("no orbits/history.csv has the satellite \"" + platform + "\"");
}

MeanOrbit OrbitHistory::at(int month) const {
  const auto later = rows_->lower_bound(std::min(month, last_month()));
  if (later == rows_->begin()) return later->second;
  const auto& [first, from] = *std::prev(later);
  const double share = std::min(static_cast<double>(month - first) / (later->first - first), 1.0);
  const MeanOrbit& to = later->second;
  return {from.crossing_hour + share * std::remainder(to.crossing_hour - from.crossing_hour, 24),
          std::lerp(from.height, to.height, share)};
}

}  // namespace mwcdr::simulate
