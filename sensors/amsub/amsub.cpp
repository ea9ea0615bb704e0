// AMSU-B's scan mode and warm target. sdk/lib/noaa_l1b/humidity.cpp calibrates its counts.
#include "amsub.hpp"

#include <mwcdr/klm_humidity.hpp>

namespace mwcdr::l1b {
namespace {

Housekeeping amsub_housekeeping(const uint8_t* header, const uint8_t* record) {
  std::array<double, amsub::kPrtCount> kelvin{};
  size_t working = 0;
  for (size_t prt = 0; prt < amsub::kPrtCount; ++prt) {
    if (is_stuck(amsub::kPrts.count.raw(record, prt))) continue;
    kelvin[working++] = amsub::kPrts.kelvin(header, record, prt);
  }
  return {.scanning = (amsub::kMode.raw(record) & amsub::kNormalScan) != 0,
          .target_temperature = target_mean({kelvin.data(), working})};
}

}  // namespace

void read_amsub(const KlmFile& file, bool correct_interference, const SwathArrays& swath) {
  read_humidity(file, amsub_housekeeping, correct_interference ? &amsub::kInterference : nullptr,
                swath);
}

}  // namespace mwcdr::l1b
