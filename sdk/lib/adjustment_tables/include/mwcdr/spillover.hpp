// The antenna's view of space past the Earth's limb, which cools the ends of a scan.
#pragma once

#include <mwcdr/instrument.hpp>

namespace mwcdr {

// The K by which each view's antenna temperature falls short of the middle of the scan, because
// more of the antenna's pattern sees space. From spillover/<instrument>.toml; empty if that has
// nothing.
std::vector<double> spillover(const Context& context, const Instrument& instrument, int channel);

}  // namespace mwcdr
