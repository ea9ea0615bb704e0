// Adds flaws, noise and faults to what a perfect instrument would have seen.
#include "spoil.hpp"

#include <mwcdr/parallel.hpp>
#include <mwcdr/spillover.hpp>

namespace mwcdr::simulate {
namespace {

constexpr float kScrambledMean = 235;  // K, amid the layers, so that no simple limit finds it

// One view of every scan. The long loop is the one that vectorises well.
MWCDR_VECTORISED void draw_noise(std::span<const Key> scans, int view, float* noise) {
  const size_t count = scans.size();
#pragma omp simd
  for (size_t scan = 0; scan < count; ++scan) noise[scan] = scans[scan].with(view).normal();
}

void spoil_scan(std::span<float> row, Form form, float size, Key key) {
  for (int view = 0; view < std::ssize(row); ++view) {
    if (form == Form::kOffset) row[view] += size;
    if (form == Form::kNoise) row[view] += size * key.with(view).normal();
    if (form == Form::kScrambled) row[view] = kScrambledMean + size * key.with(view).normal();
    if (form == Form::kDead) row[view] = kMissing;
  }
}

}  // namespace

// The offset is larger in the north than in the south, by up to a third.
void inject_errors(const Context& context, const Instrument& instrument, const Swath& swath,
                   const InjectedErrors& errors, Key craft) {
  const auto by_latitude = static_cast<float>(errors.offset / 270);
  const auto noise = static_cast<float>(context.number("noise"));
  std::vector<double> pattern(swath.views);
  for (int view = 0; view < instrument.views; ++view)
    pattern[view] = errors.offset + errors.at_view(instrument, view);
  std::vector<float> by_view(swath.views);
  std::vector<Key> keys(swath.scans, craft);
  std::vector<float> draws(swath.views * swath.scans);
  for (size_t index = 0; index < swath.channel.size(); ++index) {
    std::vector<double> loss = spillover(context, instrument, swath.channel[index]);
    loss.resize(swath.views);
    const Key channel = craft.with(instrument.name).with(swath.channel[index]);
    for (size_t scan = 0; scan < swath.scans; ++scan)
      keys[scan] = channel.with(static_cast<int64_t>(swath.time[scan]));
    for (int view = 0; view < instrument.views; ++view) {
      by_view[view] = static_cast<float>(pattern[view] - loss[view]);
      draw_noise(keys, view, draws.data() + view * swath.scans);
    }
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const auto by_target = static_cast<float>(errors.target_factor *
                                                (swath.target_temperature[scan] - kUsualTarget));
      float* row = &swath.plane(index)[scan * swath.views];
      const float* latitude = &swath.latitude[scan * swath.views];
#pragma omp simd
      for (size_t view = 0; view < swath.views; ++view) {
        row[view] += by_view[view] + by_target + by_latitude * latitude[view] +
                     noise * draws[view * swath.scans + scan];
      }
    }
  }
}

NavigationErrors navigation_errors(const Faults& faults, double time) {
  NavigationErrors errors;
  for (const Fault& fault : faults) {
    if (time < fault.period.start || time >= fault.period.end) continue;
    if (fault.form == Form::kRoll) errors.roll += fault.size_at(time);
    if (fault.form == Form::kHeight) errors.height += fault.size_at(time);
    if (fault.form == Form::kHeightCos) errors.height_cos += fault.size_at(time);
    if (fault.form == Form::kHeightSin) errors.height_sin += fault.size_at(time);
  }
  return errors;
}

void spoil(const Swath& swath, const Faults& faults, Key craft) {
  for (const Fault& fault : faults) {
    if (!fault.spoils_temperatures()) continue;
    // With its start, so that two noisy faults at once add as independent ones.
    const Key own = craft.with(fault.kind).with(static_cast<int64_t>(fault.period.start));
    for (size_t index = 0; index < swath.channel.size(); ++index) {
      if (fault.channel != 0 && fault.channel != swath.channel[index]) continue;
      const Key channel = own.with(swath.channel[index]);
      for (size_t scan = 0; scan < swath.scans; ++scan) {
        const double time = swath.time[scan];
        if (time < fault.period.start || time >= fault.period.end) continue;
        spoil_scan(swath.plane(index).subspan(scan * swath.views, swath.views), fault.form,
                   static_cast<float>(fault.size_at(time)),
                   channel.with(static_cast<int64_t>(time)));
      }
    }
  }
}

}  // namespace mwcdr::simulate
