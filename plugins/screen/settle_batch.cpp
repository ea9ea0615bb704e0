// Takes what the checks have dropped out of a batch's swaths, and tells of it.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/quality_flags.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "batch.hpp"

namespace mwcdr::screen {
namespace {

class Settlement {
 public:
  Settlement(const Context& context, const std::vector<Dataset>& swaths)
      : context_(context),
        swaths_(swaths),
        month_(context.month().value_or(Period{-HUGE_VAL, HUGE_VAL})),
        remarks_(swaths.size()) {}

  void take_stretches(int channel, const ChannelTrack& laid) {
    const Track& track = laid.track;
    if (track.stretches.empty()) return;
    std::vector<double> gaps;
    for (size_t scan = 1; scan < track.scans(); ++scan) gaps.push_back(track.gap(scan));
    const double usual_gap = upper_median_or(gaps, 0);
    // A row of the table spans no gap, since another file may have sound scans there.
    const auto carries_on = [&](size_t scan) {
      return laid.places[scan].swath == laid.places[scan - 1].swath &&
             track.gap(scan) < 1.5 * usual_gap &&
             is_own(track.time[scan]) == is_own(track.time[scan - 1]);
    };
    for (const Stretch& stretch : track.stretches) {
      const Scans all = stretch.scans;
      for (size_t first = all.first, end = first + 1; first < all.end; first = end++) {
        while (end < all.end && carries_on(end)) ++end;
        if (stretch.action == Action::kDrop) blank(channel, {&laid.places[first], end - first});
        if (!is_own(track.time[first])) continue;
        // The end is the next whole second after the last scan.
        const Period period{track.time[first], std::floor(track.time[end - 1]) + 1};
        const size_t swath = laid.places[first].swath;
        record(swath, {stretch.action, stretch.check, "", "", channel, {}, period}, stretch.note);
        remarks_[swath].push_back(fmt::format(
            "{} {} scan{} of channel {} from {} ({})",
            stretch.action == Action::kDrop ? "dropped" : "doubts", end - first,
            end - first == 1 ? "" : "s", channel, format_time(period.start), stretch.note));
      }
    }
  }

  // These rows have no times, so that --bad-periods does not take their whole scans.
  void take_spikes(int channel, const ChannelTrack& laid) {
    std::map<size_t, std::vector<Spike>> own;  // by swath
    for (const Spike& spike : laid.track.spikes) {
      const ScanPlace place = laid.places[spike.scan];
      blank_footprint(channel, place, spike.view);
      if (laid.track.dropped[spike.scan] == 0 && is_own(laid.track.time[spike.scan]))
        own[place.swath].push_back(spike);
    }
    for (const auto& [swath, spikes] : own) {
      const Spike worst =
          std::ranges::max(spikes, {}, [](const Spike& spike) { return std::abs(spike.kelvin); });
      const std::string count =
          fmt::format("{} footprint{}", spikes.size(), spikes.size() == 1 ? "" : "s");
      const std::string cause = fmt::format(
          "the worst spike is {} its neighbours, in view {} at {}", above_or_below(worst.kelvin),
          worst.view + 1, format_time(laid.track.time[worst.scan]));
      record(swath, {Action::kDrop, "spike", "", "", channel}, fmt::format("{}; {}", count, cause));
      remarks_[swath].push_back(
          fmt::format("dropped {} of channel {} ({})", count, channel, cause));
    }
  }

  // Likewise.
  void take_views(int channel, const ChannelTrack& laid) {
    for (const auto& [view, cause] : laid.track.bad_views) {
      std::set<size_t> own;  // swaths
      for (size_t scan = 0; scan < laid.places.size(); ++scan) {
        blank_footprint(channel, laid.places[scan], view);
        if (is_own(laid.track.time[scan])) own.insert(laid.places[scan].swath);
      }
      for (const size_t swath : own) {
        record(swath, {Action::kDrop, "view", "", "", channel},
               fmt::format("view {}: {}", view + 1, cause));
        remarks_[swath].push_back(
            fmt::format("dropped view {} of channel {} ({})", view + 1, channel, cause));
      }
    }
  }

  // Once for each file.
  void warn() {
    constexpr size_t kMostNamed = 4;
    for (size_t swath = 0; swath < swaths_.size(); ++swath) {
      Names& remarks = remarks_[swath];
      if (const size_t count = remarks.size(); count > kMostNamed) {
        remarks.resize(kMostNamed);
        remarks.push_back(fmt::format("and {} more findings", count - kMostNamed));
      }
      if (!remarks.empty()) context_.warn(swaths_[swath].input_name() + ": " + join(remarks, "; "));
    }
  }

 private:
  // A file that runs over the end of a month is checked with both, and each tells of its own scans.
  bool is_own(double time) const { return time >= month_.start && time < month_.end; }

  void blank(int channel, std::span<const ScanPlace> places) const {
    const Dataset& data = swaths_[places.front().swath];
    const Swath swath(data);
    const size_t index = swath.index_of(channel);
    const auto flags = data.get_optional<uint8_t>("quality_flag", {"channel", "scan"});
    for (const ScanPlace place : places) {
      std::fill_n(&swath.plane(index)[place.scan * swath.views], swath.views, kMissing);
      if (!flags.empty()) flags[index * swath.scans + place.scan] |= kCalibrationError;
    }
  }

  void blank_footprint(int channel, ScanPlace place, size_t view) const {
    const Swath swath(swaths_[place.swath]);
    swath.plane(swath.index_of(channel))[place.scan * swath.views + view] = kMissing;
  }

  void record(size_t swath, Finding finding, const std::string& note) const {
    finding.platform = swaths_[swath].text(names::kPlatform);
    finding.instrument = swaths_[swath].text(names::kInstrument);
    finding.input = swaths_[swath].input_name();
    finding.note = note;
    record_finding(context_, finding);
  }

  const Context& context_;
  const std::vector<Dataset>& swaths_;
  Period month_;
  std::vector<Names> remarks_;  // by swath
};

}  // namespace

void Batch::settle(const Context& context) {
  Settlement settlement(context, swaths_);
  for (const auto& [channel, laid] : channels) settlement.take_stretches(channel, laid);
  for (const auto& [channel, laid] : channels) settlement.take_spikes(channel, laid);
  for (const auto& [channel, laid] : channels) settlement.take_views(channel, laid);
  settlement.warn();
  for (Dataset& swath : swaths_) context.emit(std::move(swath));
  swaths_.clear();
}

}  // namespace mwcdr::screen
