// Spreads the chosen days through a month, and thins their scans.
#include "schedule.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>

#include "faults.hpp"

namespace mwcdr::simulate {

Schedule::Schedule(const Context& context)
    : footprints_(footprint_limits(context)),
      days_(context.integer("days")),
      loss_(context.number("loss")),
      losses_(seed_of(context).with("loss")),
      shifts_(seed_of(context).with("shift")),
      staggered_(is_dirty(context) || context.flag("vary")) {}

double Schedule::stride(const Instrument& instrument) const {
  const auto limit = footprints_.find(footprints_.contains(instrument.name) ? instrument.name : "");
  if (limit == footprints_.end()) return 1;
  const double all = kSecondsPerDay / instrument.scan_period * instrument.views;
  return std::max(std::round(all / limit->second), 1.0);
}

std::vector<Period> Schedule::files(const std::string& platform, const Instrument& instrument,
                                    int month) const {
  const int each_day = stride(instrument) == 1 ? kFilesPerDay : 2;
  const auto length =
      std::llround((start_of_month(month + 1) - start_of_month(month)) / kSecondsPerDay);
  const int64_t days = std::min<int64_t>(days_, length);
  const Key losses = losses_.with(platform).with(month);
  std::vector<Period> files;
  for (int64_t i = 0; i < days; ++i) {
    const int64_t day = (2 * i + 1) * length / (2 * days);
    const double midnight = start_of_month(month) + static_cast<double>(day) * kSecondsPerDay;
    for (int file = 0; file < each_day; ++file) {
      if (losses.with(day * each_day + file).uniform() < loss_) continue;
      files.push_back({midnight + std::round(file * kSecondsPerDay / each_day),
                       midnight + std::round((file + 1) * kSecondsPerDay / each_day) - 0.01});
    }
  }
  return files;
}

ScanTimes Schedule::scans(const Instrument& instrument, Period period) const {
  const double step = stride(instrument) * instrument.scan_period;
  const double day = std::floor(period.start / kSecondsPerDay);
  // At random, since some orbit would keep step with any regular shift, and miss the same cells.
  const double shift = shifts_.with(static_cast<int64_t>(day)).uniform();
  const double skipped = staggered_ ? std::floor(shift * stride(instrument)) : 0;
  const double origin = day * kSecondsPerDay + skipped * instrument.scan_period;
  const double first = std::ceil((period.start - origin) / step);
  const double count = std::floor((period.end - origin) / step) - first + 1;
  return {origin, step, first, static_cast<size_t>(std::max(count, 0.0))};
}

}  // namespace mwcdr::simulate
