// The earlier names of what is in adjustment_table.hpp, for plugins that use them.
#pragma once

#include <mwcdr/adjustment_table.hpp>

namespace mwcdr::rtm {

using ZoneTable = AdjustmentTable;
using mwcdr::find_table;
using mwcdr::kAngleTable;
using mwcdr::layer_channels;
using mwcdr::TableKind;

// Those plugins count on this layout of the terms, and so get the first three harmonics.
inline constexpr int kHarmonics = 3;
inline constexpr const TableKind& kDiurnalTable = kShortDiurnalTable;

}  // namespace mwcdr::rtm
