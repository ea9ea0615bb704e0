// Sorts footprints by time, groups them into scans, and puts them in a swath.
#include <algorithm>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/footprints.hpp>
#include <mwcdr/scan_geometry.hpp>

namespace mwcdr {
namespace {

constexpr float kUnknown = std::numeric_limits<float>::quiet_NaN();

// Whether `next` can be a later view of the same scan. Times may be rounded to whole seconds, and
// no scanner spends more than 0.8 of its period on the Earth.
bool continues(const Footprint& last, const Footprint& next, double longest_view) {
  constexpr double kRounding = 1.01;
  const double elapsed = next.time - last.time;
  return next.view > last.view && next.scan_line == last.scan_line && elapsed > -kRounding &&
         elapsed < (next.view - last.view) * longest_view + kRounding;
}

// The seconds from one view to the next; 0 where a file gives one time for each scan.
double view_period(std::span<const Footprint> list, const std::vector<RebuiltScan>& scans) {
  double seconds = 0;
  double views = 0;
  for (const RebuiltScan& scan : scans) {
    const Footprint& first = list[scan.footprints.front()];
    const Footprint& last = list[scan.footprints.back()];
    seconds += last.time - first.time;
    views += last.view - first.view;
  }
  return views > 0 ? seconds / views : 0;
}

void sort_by_time(std::vector<RebuiltScan>& scans) {
  std::stable_sort(scans.begin(), scans.end(),
                   [](const RebuiltScan& a, const RebuiltScan& b) { return a.time < b.time; });
}

bool is_located(const Footprint& footprint) {
  return std::abs(footprint.latitude) <= 90 && footprint.longitude >= -180 &&
         footprint.longitude <= 360;
}

void place(const Footprint& footprint, size_t scan, const SwathArrays& swath) {
  if (footprint.height > 0) swath.height[scan] = footprint.height;
  swath.flag_scan(scan, footprint.flags);
  if (!is_located(footprint)) return;
  const size_t at = scan * swath.views + footprint.view;
  swath.latitude[at] = footprint.latitude;
  swath.longitude[at] = footprint.longitude > 180 ? footprint.longitude - 360 : footprint.longitude;
  swath.zenith_angle[at] = std::abs(footprint.zenith_angle);
  if (!swath.solar_zenith_angle.empty()) {
    swath.solar_zenith_angle[at] = footprint.solar_zenith_angle;
  }
}

}  // namespace

std::span<float> Footprints::add(const Footprint& footprint) {
  list.push_back(footprint);
  kelvin.resize(kelvin.size() + channels, kUnknown);
  return std::span(kelvin).last(channels);
}

Footprints& footprints_like(std::vector<Footprints>& all, const Footprints& wanted) {
  for (Footprints& entry : all) {
    if (entry.wmo_id == wanted.wmo_id && entry.platform == wanted.platform &&
        entry.instrument == wanted.instrument && entry.kind == wanted.kind &&
        entry.channels == wanted.channels) {
      return entry;
    }
  }
  return all.emplace_back(wanted);
}

double footprint_time(double year, double month, double day, double hour, double minute,
                      double second) {
  const auto within = [](double value, int low, int high) { return value >= low && value < high; };
  if (!within(year, 1978, 2100) || !within(month, 1, 13) || !within(day, 1, 32) ||
      !within(hour, 0, 24) || !within(minute, 0, 60) || !within(second, 0, 61)) {
    return kUnknown;
  }
  return time_of(static_cast<int>(year), static_cast<int>(month), static_cast<int>(day),
                 hour * kSecondsPerHour + minute * 60 + second);
}

std::vector<RebuiltScan> rebuild_scans(std::span<const Footprint> list, size_t views,
                                       double scan_period) {
  const double longest_view = 0.8 * scan_period / static_cast<double>(views);
  const auto extend = [&](std::vector<RebuiltScan>& scans, size_t i) {
    if (scans.empty() || !continues(list[scans.back().footprints.back()], list[i], longest_view)) {
      scans.push_back({list[i].time, {}});
    }
    scans.back().footprints.push_back(i);
  };
  std::vector<RebuiltScan> runs;
  for (size_t i = 0; i < list.size(); ++i) {
    if (!std::isnan(list[i].time) && static_cast<size_t>(list[i].view) < views) extend(runs, i);
  }
  // A scan may be split between messages that are out of order.
  std::stable_sort(runs.begin(), runs.end(), [&](const RebuiltScan& a, const RebuiltScan& b) {
    return std::pair(a.time, list[a.footprints[0]].view) <
           std::pair(b.time, list[b.footprints[0]].view);
  });
  std::vector<RebuiltScan> scans;
  for (const RebuiltScan& run : runs) {
    for (const size_t i : run.footprints) extend(scans, i);
  }

  const double step = view_period(list, scans);
  for (RebuiltScan& scan : scans) {
    double sum = 0;
    for (const size_t i : scan.footprints) sum += list[i].time - scan.time - list[i].view * step;
    scan.time += sum / static_cast<double>(scan.footprints.size());
  }
  sort_by_time(scans);
  return scans;
}

void fill_swath(const Footprints& footprints, std::span<const RebuiltScan> scans,
                std::span<const size_t> columns, const SwathArrays& swath) {
  for (size_t scan = 0; scan < scans.size(); ++scan) {
    const std::vector<size_t>& members = scans[scan].footprints;
    swath.time[scan] = scans[scan].time;
    for (const size_t i : members) place(footprints.list[i], scan, swath);
    for (size_t index = 0; index < columns.size(); ++index) {
      bool any = false;
      for (const size_t i : members) {
        const Footprint& footprint = footprints.list[i];
        if (columns[index] >= footprints.channels || (footprint.flags & kUnusableScan) != 0)
          continue;
        const float kelvin = footprints.kelvin[i * footprints.channels + columns[index]];
        if (!(kelvin > 0)) continue;
        swath.temperatures(index, scan)[footprint.view] = kelvin;
        any = true;
        if (columns[index] < 32 && (footprint.doubtful_channels >> columns[index] & 1) != 0)
          swath.flag(index, scan, kCalibrationError);
      }
      if (!any) swath.flag(index, scan, kCalibrationError);
    }
  }
  find_directions(swath);
}

}  // namespace mwcdr
