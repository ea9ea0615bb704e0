// Sets the atmosphere to a file's time, and looks at it through each footprint.
#include "observer.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/parallel.hpp>

#include "faults.hpp"

namespace mwcdr::simulate {
namespace {

// In two short loops, since the processor then works on several footprints at once.
MWCDR_VECTORISED void observe_scan(const World& world, const Responses& responses,
                                   const Responses::MeanState& state, float utc,
                                   std::span<const int32_t> cells, const float* longitude,
                                   const float* slant, Amplitudes* __restrict amplitudes,
                                   Lanes* __restrict seen) {
  for (size_t view = 0; view < cells.size(); ++view)
    amplitudes[view] = world.at(cells[view], utc + longitude[view] * (1.0F / 360));
  for (size_t view = 0; view < cells.size(); ++view)
    seen[view] = responses.brightness(state, cells[view], amplitudes[view], slant[view]);
}

}  // namespace

Observer::Observer(const Context& context)
    : context_(context), cycle_(chosen_daily_cycle(context)) {
  if (is_dirty(context)) weather_.emplace(context);
}

const Responses::MeanState& Observer::state_of_day(const Instrument& instrument,
                                                   const std::vector<int32_t>& channels,
                                                   const Responses& responses, double time) {
  if (!weather_) return responses.mean_state();
  const double noon = (std::floor(time / kSecondsPerDay) + 0.5) * kSecondsPerDay;
  DayState& day = days_[&responses];
  if (std::exchange(day.noon, noon) != noon) {
    day.state = Responses::blended_state(context_, instrument, channels, month_of(time) % 12,
                                         season_shares(noon));
  }
  return day.state;
}

void Observer::observe(const Instrument& instrument, const Swath& swath,
                       const std::vector<float>& slant, double time) {
  const int month = month_of(time);
  if (!world_ || month != month_) {
    world_.emplace(rtm::find_climatology(context_), month % 12, cycle_);
    month_ = month;
  }
  world_->set_time(time, context_.number("trend"), seed_of(context_),
                   weather_ ? weather_->at(time) : ZonalAnomalies{});
  std::vector<int32_t> cells(slant.size());
  find_cells(swath.latitude, swath.longitude, cells);
  std::vector<Amplitudes> amplitudes(swath.views);
  std::vector<Lanes> seen(swath.views);
  for (size_t first = 0; first < swath.channel.size(); first += kLanes) {
    const auto group = swath.channel.subspan(first, std::min(kLanes, swath.channel.size() - first));
    const std::vector<int32_t> channels(group.begin(), group.end());
    const Responses& responses = Responses::of(context_, instrument, channels, month % 12);
    const Responses::MeanState& state = state_of_day(instrument, channels, responses, time);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      const size_t start = scan * swath.views;
      const double days = swath.time[scan] / kSecondsPerDay;
      observe_scan(*world_, responses, state, static_cast<float>(days - std::floor(days)),
                   {&cells[start], swath.views}, &swath.longitude[start], &slant[start],
                   amplitudes.data(), seen.data());
      for (size_t lane = 0; lane < group.size(); ++lane) {
        float* row = &swath.plane(first + lane)[start];
        for (size_t view = 0; view < swath.views; ++view) row[view] = seen[view][lane];
      }
    }
  }
}

}  // namespace mwcdr::simulate
