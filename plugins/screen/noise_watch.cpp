// Tells when a channel's noise is high, or jumps within the month.
#include "noise_watch.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/median.hpp>

namespace mwcdr::screen {

void NoiseWatch::add(const Track& track, Noise noise, Period period) {
  limits_ = track.limits;
  periods_.push_back(period);
  noises_.push_back(noise);
}

void NoiseWatch::report(const Context& context, Finding channel) const {
  constexpr size_t kFewestForJump = 1000;  // samples; fewer may all lie over mountains
  const std::string name =
      fmt::format("{} {} channel {}", channel.platform, channel.instrument, channel.channel);
  if (std::ranges::all_of(noises_, [](Noise noise) { return noise.samples == 0; })) {
    return context.note(fmt::format(
        "the noise of {} cannot be measured, since too few footprints have neighbours", name));
  }
  std::vector<float> sure;
  sure.reserve(noises_.size());
  for (const Noise noise : noises_)
    sure.push_back(noise.samples >= kFewestForJump ? noise.kelvin : kMissing);
  const std::vector<float> before = noise_before_jumps(sure, limits_.noise_specified);
  const std::vector<Scans> runs = runs_of({0, noises_.size()}, [&](size_t i) {
    return noises_[i].kelvin > limits_.noise_high || !std::isnan(before[i]);
  });
  for (const Scans& run : runs) {
    std::vector<float> levels;
    for (size_t i = run.first; i < run.end; ++i) levels.push_back(noises_[i].kelvin);
    channel.period = {periods_[run.first].start, periods_[run.end - 1].end};
    channel.note = std::isnan(before[run.first])
                       ? fmt::format("its noise is {:.2f} K, over the limit of {} K",
                                     median_of(levels), limits_.noise_high)
                       : fmt::format("its noise jumps from {:.2f} to {:.2f} K", before[run.first],
                                     median_of(levels));
    record_finding(context, channel);
    if (&run != runs.data()) continue;
    context.warn(fmt::format(
        "{} is noisy from {} to {}{}: {}", name, format_time(channel.period.start),
        format_time(channel.period.end),
        runs.size() > 1 ? fmt::format(", and {} more times in the month", runs.size() - 1) : "",
        channel.note));
  }
}

}  // namespace mwcdr::screen
