// Plugins that link only mwcdr::rtm still find what has left it, under its released names.
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/rtm/climatology.hpp>
#include <mwcdr/rtm/zone_table.hpp>
#include <type_traits>

static_assert(std::is_same_v<mwcdr::rtm::ZoneTable, mwcdr::AdjustmentTable>);
static_assert(std::is_same_v<mwcdr::rtm::TableKind, mwcdr::TableKind>);
static_assert(std::is_same_v<mwcdr::rtm::Zone, mwcdr::rtm::SurfaceZone>);
static_assert(mwcdr::rtm::kAngleTable.terms == 4 && mwcdr::rtm::kHarmonics == 3 &&
              mwcdr::rtm::kDiurnalTable.terms == 12);
static_assert(180 * mwcdr::rtm::kRadiansPerDegree > 3.14);
static_assert(std::is_function_v<decltype(mwcdr::rtm::find_table)>);
static_assert(std::is_function_v<decltype(mwcdr::rtm::layer_channels)>);
static_assert(std::is_function_v<decltype(mwcdr::rtm::spillover)>);
