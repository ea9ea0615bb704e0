// What a perfect instrument sees of the simulated atmosphere.
#pragma once

#include <optional>

#include "vary.hpp"
#include "weather.hpp"
#include "world.hpp"

namespace mwcdr::simulate {

// Keeps what the files of a month, and of a day, have in common.
class Observer {
 public:
  explicit Observer(const Context& context);

  // Fills in the temperatures of a navigated swath, with the atmosphere as it is at `time`.
  // `slant` is the true sec(incidence) - 1 of each footprint.
  void observe(const Instrument& instrument, const Swath& swath, const std::vector<float>& slant,
               double time);

 private:
  struct DayState {
    double noon = kMissing;
    Responses::MeanState state;
  };

  const Responses::MeanState& state_of_day(const Instrument& instrument,
                                           const std::vector<int32_t>& channels,
                                           const Responses& responses, double time);

  Context context_;
  DailyCycle cycle_;
  std::optional<ZonalWeather> weather_;  // in a dirty run
  std::optional<World> world_;
  int month_ = -1;
  std::map<const Responses*, DayState> days_;
};

}  // namespace mwcdr::simulate
