// Chooses among level 2 files that hold the same scans.
#pragma once

#include <deque>
#include <mwcdr/calendar.hpp>
#include <mwcdr/context.hpp>
#include <set>

#include "level3/orbit.hpp"

namespace mwcdr::hydrology {

inline constexpr double kSameScanTime = 1;  // s
inline constexpr double kOutOfOrder =
    kSecondsPerHour;  // s by which a later file's scans may precede this one's

// True if the set holds the time of this scan.
bool has_scan(const std::set<double>& times, double time);

// How a level 2 file was made.
struct Provenance {
  explicit Provenance(const Dataset& file);
  bool is_newer_than(const Provenance& other) const;

  std::string input;
  std::string version;
  std::string created;
  std::string settings;  // the version, and the steps that have options
};

struct HeldOrbit {
  explicit HeldOrbit(Dataset given);

  Dataset file;
  Level2Orbit orbit;
  Provenance provenance;
  std::vector<size_t> scans;  // those with a time and products
  std::set<double> times;     // of those whose direction is known too
  double start = kMissing;
};

// Holds orbits back until all that overlap them have come. Of two that were made in different
// ways the newer gives the scans that they share, with a warning; otherwise the first does.
class RepeatedScans {
 public:
  explicit RepeatedScans(Context context) : context_(context) {}

  // In order of platform and time.
  void add(Dataset file) { waiting_.emplace_back(std::move(file)); }
  // The next orbit that no later one can overlap, or with `at_end` any, without the scans
  // that a newer one will give.
  std::optional<HeldOrbit> take(bool at_end);

 private:
  void yield_to_newer(HeldOrbit& held);
  void warn(const Provenance& used, const Provenance& left);

  Context context_;
  std::deque<HeldOrbit> waiting_;
  std::set<std::pair<std::string, std::string>> warned_;  // pairs of settings
};

}  // namespace mwcdr::hydrology
