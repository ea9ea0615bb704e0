// Tests a header's span against the scans' times, and finds the span of the sound ones.
#include <algorithm>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/scan_times.hpp>
#include <vector>

namespace mwcdr {
namespace {

constexpr double kHalfDay = kSecondsPerDay / 2;
constexpr double kLongestStep = 1800;  // s; simulated orbits leave out many scans

}  // namespace

bool header_is_borne_out(TimeSpan header, size_t scans, std::span<const double> first_times,
                         double period) {
  if (scans == 0) return false;
  const double due_end = header.start + static_cast<double>(scans - 1) * period;
  if (!header.holds(due_end) || header.end > due_end + kHalfDay) return false;
  size_t in_place = 0;
  for (size_t scan = 0; scan < first_times.size(); ++scan) {
    const double due = header.start + static_cast<double>(scan) * period;
    in_place += TimeSpan{due, due}.holds(first_times[scan]) ? 1 : 0;
  }
  return 2 * in_place > first_times.size();
}

std::optional<TimeSpan> span_of_sound_scans(std::span<const double> times) {
  const auto follows = [&](size_t scan) {
    return scan > 0 && scan < times.size() && times[scan] > times[scan - 1] &&
           times[scan] < times[scan - 1] + kLongestStep;
  };
  std::vector<double> sound;
  for (size_t scan = 0; scan < times.size(); ++scan) {
    if (follows(scan) || follows(scan + 1) || (times.size() == 1 && !std::isnan(times[0]))) {
      sound.push_back(times[scan]);
    }
  }
  if (sound.empty()) return std::nullopt;
  std::sort(sound.begin(), sound.end());
  const double median = sound[sound.size() / 2];
  return TimeSpan{*std::lower_bound(sound.begin(), sound.end(), median - kHalfDay),
                  *(std::upper_bound(sound.begin(), sound.end(), median + kHalfDay) - 1)};
}

}  // namespace mwcdr
