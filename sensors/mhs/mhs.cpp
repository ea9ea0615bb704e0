// MHS's mode, warm target and bad views. sdk/lib/noaa_l1b/humidity.cpp calibrates its counts.
#include "mhs.hpp"

#include <mwcdr/klm_humidity.hpp>

namespace mwcdr::l1b {
namespace {

Housekeeping mhs_housekeeping(const uint8_t* /*header*/, const uint8_t* record) {
  std::array<double, mhs::kPrtCount> kelvin{};
  for (size_t prt = 0; prt < mhs::kPrtCount; ++prt)
    kelvin[prt] = mhs::kPrtKelvin.value(record, prt);
  Housekeeping state{.scanning = mhs::kMode.raw(record) == mhs::kScanMode,
                     .target_temperature = target_mean(kelvin),
                     .moon_in_view = (klm::kScanQuality.raw(record) & mhs::kMoonInSpaceView) != 0};
  for (size_t view = 0; view < kHumidityViews; ++view) {
    if ((mhs::kBadPositions.raw(record, view / 8) >> view % 8 & 1) != 0) state.bad_views.set(view);
  }
  return state;
}

}  // namespace

void read_mhs(const KlmFile& file, const SwathArrays& swath) {
  read_humidity(file, mhs_housekeeping, &mhs::kInterference, swath);
}

}  // namespace mwcdr::l1b
