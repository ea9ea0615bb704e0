// Finds a swath's instrument and layer channels.
#include "layer_swath.hpp"

#include <fmt/core.h>

#include <mwcdr/adjustment_table.hpp>

namespace mwcdr::adjust {

std::vector<int32_t> channels_to_adjust(const Context& context, const Dataset& swath) {
  const auto present = swath.get<int32_t>("channel", {"channel"});
  std::vector<int32_t> channels =
      layer_channels(context, swath.text("instrument"), context.text("definitions"));
  std::erase_if(channels,
                [&](int32_t channel) { return std::ranges::count(present, channel) == 0; });
  if (channels.empty()) {
    context.note(swath.text("instrument") + " swaths have no layer channel, and are not adjusted");
  }
  return channels;
}

const Instrument& instrument_of(const Context& context, const Dataset& swath) {
  const Instrument& instrument = find_instrument(context, swath.text("instrument"));
  if (swath.dimension("fov") != static_cast<size_t>(instrument.views)) {
    throw BadInput(fmt::format("its scans have {} views, but those of {} have {}",
                               swath.dimension("fov"), instrument.name, instrument.views));
  }
  return instrument;
}

}  // namespace mwcdr::adjust
