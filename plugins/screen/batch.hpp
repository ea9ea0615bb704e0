// The swaths that are checked together: a file of an orbit or more, or enough short ones for that.
#pragma once

#include <map>
#include <mwcdr/swath.hpp>

#include "science/checks.hpp"

namespace mwcdr::screen {

// Where a track's scan lies among the swaths.
struct ScanPlace {
  uint32_t swath;
  uint32_t scan;
};

struct ChannelTrack {
  Track track;
  std::vector<ScanPlace> places{};  // by scan of the track
  std::vector<Crossing> crossings{};
};

class Batch {
 public:
  // Whether a swath carries on from these, so that they make one track.
  bool takes(const Dataset& swath) const;
  void add(Dataset swath);
  // Long enough to cross the tropics twice.
  bool is_full() const;
  size_t values() const { return values_; }
  const std::vector<Dataset>& swaths() const { return swaths_; }

  // Fills `channels` with every channel that has a value. The limits are left to the caller.
  void lay_tracks(double scan_period);
  // Makes what the checks have dropped missing, reports it for the month at hand, and emits all.
  void settle(const Context& context);

  std::map<int, ChannelTrack> channels;

 private:
  std::vector<Dataset> swaths_;
  Period span_{HUGE_VAL, -HUGE_VAL};
  size_t values_ = 0;
  bool has_orbit_ = false;
};

}  // namespace mwcdr::screen
