// What an imperfect instrument does to a swath: its flaws, its noise and any faults.
#pragma once

#include "circular_orbit.hpp"
#include "faults.hpp"
#include "fleet.hpp"

namespace mwcdr::simulate {

// Adds the spillover, the flaws and the noise. `craft` is the seed's key for the platform.
void inject_errors(const Context& context, const Instrument& instrument, const Swath& swath,
                   const InjectedErrors& errors, Key craft);

// What the faults of roll and height come to at a time.
NavigationErrors navigation_errors(const Faults& faults, double time);

// Plants the faults that act on temperatures.
void spoil(const Swath& swath, const Faults& faults, Key craft);

}  // namespace mwcdr::simulate
