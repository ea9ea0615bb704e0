// One channel along about an orbit, and what the checks have found in it.
#pragma once

#include <mwcdr/findings.hpp>
#include <mwcdr/quality_limits.hpp>

namespace mwcdr::screen {

inline constexpr float kTropics = 20;          // degrees of latitude
inline constexpr float kGentleLatitudes = 50;  // up to here, both ends of a scan see much the same

// The scans of a track from `first`, and before `end`.
struct Scans {
  size_t size() const { return end - first; }

  size_t first;
  size_t end;
};

struct Stretch {
  Scans scans;
  Action action;
  const char* check;
  std::string note;
};

struct Spike {
  size_t scan;
  size_t view;
  float kelvin;  // beyond its neighbours
};

struct BadView {
  size_t view;
  std::string note;
};

// The scans that have a value, in order of time. What an input lacks is NaN.
struct Track {
  size_t scans() const { return time.size(); }
  float* view(size_t number) { return &kelvin[number * scans()]; }
  const float* view(size_t number) const { return &kelvin[number * scans()]; }
  double gap(size_t scan) const { return time[scan] - time[scan - 1]; }
  // Whether a scan comes within so many scan periods of the one before, and both are still in use.
  bool follows(size_t scan, double periods) const {
    return scan > 0 && scan < scans() && dropped[scan] == 0 && dropped[scan - 1] == 0 &&
           gap(scan) > 0.5 * scan_period && gap(scan) < periods * scan_period;
  }
  // These pass over scans that have been dropped already.
  void drop(Scans range, const char* check, const std::string& note);
  void doubt(Scans range, const char* check, const std::string& note);
  void mark(Scans range, Action action, const char* check, const std::string& note) {
    action == Action::kDrop ? drop(range, check, note) : doubt(range, check, note);
  }

  QualityLimits limits;
  size_t views = 0;
  double scan_period = 0;  // s
  // By view and scan, so that the loops over scans vectorise. Empty once the footprints are done.
  std::vector<float> kelvin{};

  // By scan.
  std::vector<double> time{};
  std::vector<float> latitude{};  // of its middle
  std::vector<uint8_t> flags{};   // as in quality_flags.hpp
  std::vector<float> space_count{};
  std::vector<float> warm_count{};
  std::vector<float> space_kelvin{};
  std::vector<float> target_kelvin{};
  std::vector<float> departure{};  // K: its mean less the climatology's, or less 0 if there is none
  std::vector<float> jump{};       // K that all its views have gained at once; else 0
  std::vector<uint8_t> is_sparse{};  // under half of its views have a value
  std::vector<uint8_t> dropped{};

  bool has_climatology = false;
  double noise = 0;       // K; 0 if unknown
  double least_jump = 0;  // K that the search for jumps would have found
  std::vector<Stretch> stretches{};
  std::vector<Spike> spikes{};
  std::vector<BadView> bad_views{};  // dropped from every scan
};

// The runs of consecutive scans within a range of which `holds(scan)` is true.
template <class Holds>
std::vector<Scans> runs_of(Scans range, const Holds& holds) {
  std::vector<Scans> runs;
  for (size_t scan = range.first; scan < range.end; ++scan) {
    if (!holds(scan)) continue;
    if (runs.empty() || runs.back().end != scan) runs.push_back({scan, scan});
    runs.back().end = scan + 1;
  }
  return runs;
}

// "3.1 K above" or "3.1 K below".
std::string above_or_below(double kelvin);

}  // namespace mwcdr::screen
