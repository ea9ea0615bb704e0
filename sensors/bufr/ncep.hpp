// The types of NCEP's dumps of level 1b: 1bmsu, 1bamua, amuata, 1bamub and 1bmhs.
#pragma once

#include <mwcdr/ncep_dump.hpp>

namespace mwcdr {

inline constexpr ncep::Mnemonic kNcepMsu = "NC021022";
inline constexpr ncep::Mnemonic kNcepUncorrectedAmsua = "NC021123";

ncep::Format ncep_sounders();

}  // namespace mwcdr
