// The step `quality`: checks each channel's scans and orbits, and drops or doubts the wrong ones.
#include <fmt/core.h>

#include <cmath>
#include <deque>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/names.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "batch.hpp"
#include "noise_watch.hpp"
#include "science/zonal_climatology.hpp"
#include "steps.hpp"

namespace mwcdr::screen {
namespace {

// Batches on each side that an orbit is compared with: enough to outvote three bad ones at the
// start of a month.
constexpr size_t kBatchesAround = 8;
// Earlier orbits cost no memory, and those of three days can outvote a whole bad day.
constexpr size_t kMostBatchesBack = 45;
constexpr double kFarthestBack = 3 * kSecondsPerDay;
constexpr size_t kMostValuesHeld = size_t{1} << 24;

struct ChannelFacts {
  QualityLimits limits;
  const ZonalClimatology* climatology;  // if it has one
};

// The swaths of one instrument, on their way through the step.
struct Stream {
  const Instrument* instrument;
  Batch open{};
  std::deque<Batch> held{};
  std::deque<std::map<int, std::vector<Crossing>>> past{};  // by channel
  std::map<int, NoiseWatch> noise{};
  std::map<int, ChannelFacts> facts{};
  bool has_shown_noise = false;  // in any channel, so far this month
};

// For a swath that has been referred to nadir, all 0.
std::vector<float> slants_of(const Dataset& swath, const Instrument& instrument) {
  std::vector<float> slants(swath.dimension("fov"));
  if (swath.text(names::kAngleReference) == names::kNadir) return slants;
  for (size_t view = 0; view < std::min(slants.size(), instrument.nominal_incidence.size());
       ++view) {
    slants[view] = static_cast<float>(
        -std::log(std::cos(instrument.nominal_incidence[view] * kRadiansPerDegree)));
  }
  return slants;
}

double frequency_of(const Instrument& instrument, int number) {
  const auto channel = std::ranges::find(instrument.channels, number, &Channel::number);
  return channel != instrument.channels.end() ? channel->frequency : kMissing;
}

class Quality : public Step {
 public:
  explicit Quality(Context context) : Step(context) {
    for (const Option& option : info().options) {  // each is no-<check>-check
      if (context.flag(option.name)) off_.insert(split(option.name, "-")[1]);
    }
  }

  static StepInfo info() {
    const auto off = [](const char* name, const char* help) {
      return Option{name, MWCDR_OPTION_FLAG, "false", help};
    };
    return {
        .name = "quality",
        .summary =
            "Drops or doubts scans and orbits that disagree with their calibration views, their "
            "neighbours or a climatology, and warns of noise",
        .scope = MWCDR_SCOPE_MONTH,
        .flags = MWCDR_STEP_EDITS | MWCDR_STEP_SOME_CHANNELS | MWCDR_STEP_CHECKS,
        .accepts = "swath",
        .optional = "quality_flag space_count warm_count space_temperature target_temperature",
        .options = {
            off("no-flag-check", "keep scans flagged for the Moon or a doubtful location"),
            off("no-calibration-check", "keep scans whose calibration views or warm target fail"),
            off("no-stuck-check", "keep a channel whose values do not vary"),
            off("no-noise-check", "neither warn of a noisy channel nor drop it"),
            off("no-spike-check", "keep footprints and scans that stand out from their neighbours"),
            off("no-view-check", "keep a view that is stuck, or differs from those beside it"),
            off("no-climatology-check", "keep scans and orbits that are far from the climatology"),
            off("no-orbit-check", "keep orbits that differ from those before and after them"),
            off("no-step-check", "keep blocks of scans that step away from the rest")}};
  }

  void push(Dataset swath) override {
    platform_ = swath.text(names::kPlatform);
    const Instrument& instrument = find_instrument(context(), swath.text(names::kInstrument));
    Stream& stream = streams_.try_emplace(instrument.name, Stream{&instrument}).first->second;
    if (!stream.open.takes(swath)) close_batch(stream);
    stream.open.add(std::move(swath));
    if (stream.open.is_full()) close_batch(stream);
    while (stream.held.size() > kBatchesAround || values_held_ > kMostValuesHeld) {
      if (stream.held.empty()) break;
      release_batch(stream);
    }
  }

  void finish() override {
    for (auto& [instrument, stream] : streams_) {
      close_batch(stream);
      while (!stream.held.empty()) release_batch(stream);
      for (const auto& [channel, watch] : stream.noise)
        watch.report(context(), {Action::kDoubt, "noise", platform_, instrument, channel});
    }
  }

 private:
  bool checks(std::string_view what) const { return !off_.contains(what); }

  // Looked up once a month, since that costs as much as some of the checks.
  const ChannelFacts& facts_of(Stream& stream, int channel) const {
    const Instrument& instrument = *stream.instrument;
    const auto known = stream.facts.find(channel);
    if (known != stream.facts.end()) return known->second;
    const ChannelFacts facts{
        quality_limits(context(), instrument.name, channel, frequency_of(instrument, channel)),
        climatology_of(instrument, channel)};
    return stream.facts.emplace(channel, facts).first->second;
  }

  const ZonalClimatology* climatology_of(const Instrument& instrument, int channel) const {
    const std::string file = "quality/climatology/" + instrument.name + ".csv";
    if (!context().has_data(file)) return nullptr;
    const auto& channels = context().table(file, read_zonal_climatology);
    const auto own = channels.find(channel);
    return own != channels.end() ? &own->second : nullptr;
  }

  // Makes the checks that need no other orbit.
  void close_batch(Stream& stream) {
    if (stream.open.swaths().empty()) return;
    Batch& batch = stream.held.emplace_back(std::exchange(stream.open, {}));
    values_held_ += batch.values();
    const Instrument& instrument = *stream.instrument;
    const std::vector<float> slants = slants_of(batch.swaths().front(), instrument);
    batch.lay_tracks(instrument.scan_period);
    for (const auto& [channel, laid] : batch.channels)
      stream.has_shown_noise = stream.has_shown_noise || !is_noise_free(laid.track);
    // Made-up data need neither vary nor be like the Earth.
    const Action if_unearthly = stream.has_shown_noise ? Action::kDrop : Action::kDoubt;
    for (auto& [channel, laid] : batch.channels) {
      Track& track = laid.track;
      const ChannelFacts& facts = facts_of(stream, channel);
      track.limits = facts.limits;
      if (checks("flag")) check_flags(track);
      if (checks("stuck")) check_stuck(track, if_unearthly);
      const Noise noise = noise_along(track);
      track.noise = noise.samples > 0 ? noise.kelvin : 0;
      if (checks("noise")) check_noise(track);
      if (checks("calibration")) check_calibration(track);
      if (checks("spike")) check_spikes(track);
      const bool has_usual_views = std::cmp_equal(track.views, instrument.views);
      const ZonalClimatology* climatology = has_usual_views ? facts.climatology : nullptr;
      if (checks("view") && stream.has_shown_noise)
        check_views(track, slants, mean_limb(track, climatology));
      find_jumps(track);
      find_departures(track, climatology, slants);
      track.kelvin = std::vector<float>();
      if (checks("climatology")) check_climatology(track, if_unearthly);
      if (checks("noise")) watch_noise(stream, channel, track, noise);
      laid.crossings = find_crossings(track);
    }
    tell_what_is_unchecked(instrument, batch);
  }

  void watch_noise(Stream& stream, int channel, const Track& track, Noise noise) const {
    const Period month = context().month().value_or(Period{-HUGE_VAL, HUGE_VAL});
    const Period own{std::max(track.time.front(), month.start),
                     std::min(std::floor(track.time.back()) + 1, month.end)};
    if (own.start < own.end && std::ranges::count(track.dropped, 0) > 0)
      stream.noise[channel].add(track, noise, own);
  }

  void tell_what_is_unchecked(const Instrument& instrument, const Batch& batch) const {
    std::map<std::string, Names> channels;  // by what they lack
    for (const auto& [channel, laid] : batch.channels) {
      const QualityLimits& limits = laid.track.limits;
      const double climatology =
          laid.track.has_climatology ? limits.climatology_above[0] : kMissing;
      Names lacking;
      for (const auto& [check, limit] : {std::pair{"noise", limits.noise_high},
                                         {"spike", limits.spike_warm},
                                         {"climatology", climatology},
                                         {"orbit", limits.orbit},
                                         {"step", limits.step}}) {
        if (std::isnan(limit) && checks(check)) lacking.emplace_back(check);
      }
      if (!lacking.empty()) channels[join(lacking)].push_back(std::to_string(channel));
    }
    for (const auto& [lacking, numbers] : channels) {
      context().note(
          fmt::format("not checked in {} channel{} {}, for want of limits in quality/: {}",
                      instrument.name, numbers.size() > 1 ? "s" : "", join(numbers), lacking));
    }
  }

  // Makes the checks that need the orbits around, and passes the oldest batch on.
  void release_batch(Stream& stream) {
    Batch& batch = stream.held.front();
    std::map<int, std::vector<Crossing>> own;
    for (auto& [channel, laid] : batch.channels) {
      own[channel] = laid.crossings;
      const std::vector<Crossing> around = crossings_around(stream, channel, laid.track);
      if (checks("calibration")) check_target_level(laid.track, laid.crossings, around);
      const double usual = checks("orbit") ? check_orbit(laid.track, around) : kMissing;
      if (checks("step")) check_steps(laid.track, usual);
    }
    stream.past.push_back(std::move(own));
    if (stream.past.size() > kMostBatchesBack) stream.past.pop_front();
    values_held_ -= batch.values();
    batch.settle(context());
    stream.held.pop_front();
  }

  static std::vector<Crossing> crossings_around(const Stream& stream, int channel,
                                                const Track& track) {
    std::vector<Crossing> near;
    std::vector<Crossing> earlier;
    for (size_t i = 0; i < stream.past.size(); ++i) {
      if (!stream.past[i].contains(channel)) continue;
      for (const Crossing& crossing : stream.past[i].at(channel)) {
        if (i + kBatchesAround >= stream.past.size()) {
          near.push_back(crossing);
        } else if (crossing.time > track.time.front() - kFarthestBack) {
          earlier.push_back(crossing);
        }
      }
    }
    for (const Batch& batch : stream.held) {
      if (!batch.channels.contains(channel)) continue;
      const std::vector<Crossing>& more = batch.channels.at(channel).crossings;
      near.insert(near.end(), more.begin(), more.end());
    }
    return witnesses(std::move(near), earlier, track.limits.orbit);
  }

  std::set<std::string, std::less<>> off_;
  std::string platform_;
  std::map<std::string, Stream> streams_;  // by instrument
  size_t values_held_ = 0;
};

}  // namespace

const mwcdr_step* quality_step() { return describe<Quality>(); }

}  // namespace mwcdr::screen
