// Counts to antenna temperature for AMSU-B and MHS, whose level 1b differs only in housekeeping.
#pragma once

#include <bitset>
#include <mwcdr/klm.hpp>

namespace mwcdr::l1b {

inline constexpr size_t kHumidityViews = 90;

// What an instrument's housekeeping says of one scan.
struct Housekeeping {
  bool scanning;
  double target_temperature;
  bool moon_in_view = false;
  std::bitset<kHumidityViews> bad_views{};
};
using ReadHousekeeping = Housekeeping (*)(const uint8_t* header, const uint8_t* record);

// `interference` is null to leave the counts uncorrected.
void read_humidity(const KlmFile& file, ReadHousekeeping read_housekeeping,
                   const humidity::Interference* interference, const SwathArrays& swath);

}  // namespace mwcdr::l1b
