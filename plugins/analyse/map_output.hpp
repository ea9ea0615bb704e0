// The maps that trend and compare write.
#pragma once

#include "results.hpp"

namespace mwcdr::analyse {

// Passes on the trend map and the anomalies, if -o has room for them. `stem` starts their names.
void write_maps(const Context& context, const Origin& origin, const MapSeries& anomalies,
                const std::string& stem, const InputRecord& source);

}  // namespace mwcdr::analyse
