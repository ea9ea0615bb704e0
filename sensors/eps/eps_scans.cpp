// Turns EPS scan records into times, places and temperatures, heeding their quality bits.
#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/klm.hpp>
#include <mwcdr/scan_geometry.hpp>

#include "eps.hpp"

namespace mwcdr::eps {
namespace {

constexpr Field<uint16_t> kDaysSince2000{8};
constexpr Field<uint32_t> kMillisecond{10};
// In each of these, bit n says that channel n is bad. For MHS that is from memory.
constexpr Field<uint16_t> kAmsuaBadChannels{1822};
constexpr Field<uint32_t> kMhsBadChannels{1883};  // by view
constexpr Field<int32_t> kMhsPrtKelvin{2301, 0.001};

double time_of_scan(const uint8_t* record) {
  return l1b::scan_time(2000, 1, kMillisecond.raw(record)) +
         kDaysSince2000.raw(record) * kSecondsPerDay;
}

void locate(const Layout& layout, const uint8_t* record, size_t scan, const SwathArrays& swath) {
  const double height = layout.height.value(record);
  if (height > 0 && height < 2000) swath.height[scan] = static_cast<float>(height);
  for (size_t view = 0; view < layout.views; ++view) {
    const auto latitude = static_cast<float>(layout.latitude.value(record, view));
    const auto longitude = static_cast<float>(layout.longitude.value(record, view));
    if (std::abs(latitude) > 90 || std::abs(longitude) > 180) continue;
    if (latitude == 0 && longitude == 0) continue;
    const size_t at = scan * layout.views + view;
    swath.latitude[at] = latitude;
    swath.longitude[at] = longitude;
    swath.zenith_angle[at] = std::abs(layout.zenith.value(record, view));
    if (!swath.solar_zenith_angle.empty()) {
      swath.solar_zenith_angle[at] = layout.solar_zenith.value(record, view);
    }
  }
}

void read_channel(const Product& product, size_t index, size_t scan, const SwathArrays& swath) {
  const Layout& layout = *product.header.layout;
  const uint8_t* record = product.scans[scan];
  const auto channel = static_cast<size_t>(swath.channel[index] - 1);
  if (channel >= layout.channels) return;
  if ((layout.calibration_flags.raw(record, channel) & l1b::klm::kNoGoodCalibration) != 0) {
    return swath.flag(index, scan, kCalibrationError);
  }
  for (size_t view = 0; view < layout.views; ++view) {
    const uint32_t bad =
        &layout == &kMhs ? kMhsBadChannels.raw(record, view) : kAmsuaBadChannels.raw(record);
    if ((bad & bit(swath.channel[index])) != 0) continue;
    swath.temperatures(index, scan)[view] = product.bands[channel].kelvin(
        layout.radiance.value(record, view * layout.channels + channel));
  }
  if (&layout == &kMhs && !swath.target_temperature.empty()) {
    std::array<double, l1b::mhs::kPrtCount> kelvin{};
    for (size_t prt = 0; prt < kelvin.size(); ++prt) kelvin[prt] = kMhsPrtKelvin.value(record, prt);
    swath.target_temperature[swath.row(index, scan)] = l1b::target_mean(kelvin);
  }
}

}  // namespace

std::vector<double> scan_times(const Product& product) {
  std::vector<double> times(product.scans.size());
  std::transform(product.scans.begin(), product.scans.end(), times.begin(), time_of_scan);
  return times;
}

void read_scans(const Product& product, const SwathArrays& swath) {
  const Layout& layout = *product.header.layout;
  if (swath.views != layout.views) throw Error("the instrument's description does not fit EPS");
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const uint8_t* record = product.scans[scan];
    swath.time[scan] = time_of_scan(record);
    const uint32_t quality = layout.quality.raw(record);
    const uint8_t flags =
        l1b::scan_flags(swath.time[scan], quality, layout.scan_quality.raw(record));
    swath.flag_scan(scan, flags);
    if ((quality & l1b::klm::kNotLocated) == 0) locate(layout, record, scan, swath);
    if ((flags & kUnusableScan) != 0) continue;
    for (size_t index = 0; index < swath.channel.size(); ++index)
      read_channel(product, index, scan, swath);
  }
  find_directions(swath);
}

}  // namespace mwcdr::eps
