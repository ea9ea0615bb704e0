// The earlier names of what is in adjustment_table.hpp, for plugins that use them.
#pragma once

#include <mwcdr/adjustment_table.hpp>

namespace mwcdr::rtm {

using ZoneTable = AdjustmentTable;
using mwcdr::find_table;
using mwcdr::kAngleTable;
using mwcdr::kDiurnalTable;
using mwcdr::kHarmonics;
using mwcdr::layer_channels;
using mwcdr::TableKind;

}  // namespace mwcdr::rtm
