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
constexpr Field<uint16_t> kAmsuaPrtCounts{3300};  // five of A1-1, and five of A1-2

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

uint8_t flags_of_scan(const Layout& layout, const uint8_t* record) {
  return l1b::scan_flags(time_of_scan(record), layout.quality.raw(record),
                         layout.scan_quality.raw(record));
}

// For each channel, the calibration flags that every usable scan has. EUMETSAT sets such flags on
// noisy channels and still gives their radiances, as for MetOp-A's channels 3 and 8.
std::vector<uint8_t> standing_flags(const Product& product) {
  const Layout& layout = *product.header.layout;
  std::vector<uint8_t> standing(layout.channels, 0xFF);
  for (const uint8_t* record : product.scans) {
    if ((flags_of_scan(layout, record) & kUnusableScan) != 0) continue;
    for (size_t channel = 0; channel < layout.channels; ++channel) {
      standing[channel] &= layout.calibration_flags.raw(record, channel);
    }
  }
  return standing;
}

double mhs_target(const uint8_t* record) {
  std::array<double, l1b::mhs::kPrtCount> kelvin{};
  for (size_t prt = 0; prt < kelvin.size(); ++prt) kelvin[prt] = kMhsPrtKelvin.value(record, prt);
  return l1b::target_mean(kelvin);
}

double amsua_target(const uint8_t* record, const Thermometers* thermometers, size_t channel) {
  const size_t module = l1b::amsua::kModuleOfChannel[channel];
  if (thermometers == nullptr || module >= thermometers->size()) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  const auto& polynomials = (*thermometers)[module];
  std::array<double, 5> kelvin{};
  size_t working = 0;
  for (size_t prt = 0; prt < polynomials.size(); ++prt) {
    const uint16_t count = kAmsuaPrtCounts.raw(record, module * polynomials.size() + prt);
    if (l1b::is_stuck(count)) continue;
    const std::array<double, 4>& k = polynomials[prt];
    kelvin[working++] = k[0] + count * (k[1] + count * (k[2] + count * k[3]));
  }
  return l1b::target_mean({kelvin.data(), working});
}

void read_channel(const Product& product, std::span<const uint8_t> standing,
                  const Thermometers* thermometers, size_t index, size_t scan,
                  const SwathArrays& swath) {
  const Layout& layout = *product.header.layout;
  const uint8_t* record = product.scans[scan];
  const auto channel = static_cast<size_t>(swath.channel[index] - 1);
  if (channel >= layout.channels) return;
  const uint32_t flags =
      layout.calibration_flags.raw(record, channel) & l1b::klm::kNoGoodCalibration;
  if (flags != 0) swath.flag(index, scan, kCalibrationError);
  if ((flags & ~standing[channel]) != 0) return;
  for (size_t view = 0; view < layout.views; ++view) {
    const uint32_t bad =
        &layout == &kMhs ? kMhsBadChannels.raw(record, view) : kAmsuaBadChannels.raw(record);
    if ((bad & bit(swath.channel[index])) != 0) continue;
    swath.temperatures(index, scan)[view] = product.bands[channel].kelvin(
        layout.radiance.value(record, view * layout.channels + channel));
  }
  if (swath.target_temperature.empty() || (flags & l1b::klm::kNoPrts) != 0) return;
  swath.target_temperature[swath.row(index, scan)] =
      &layout == &kMhs ? mhs_target(record) : amsua_target(record, thermometers, channel);
}

}  // namespace

std::vector<double> scan_times(const Product& product) {
  std::vector<double> times(product.scans.size());
  std::transform(product.scans.begin(), product.scans.end(), times.begin(), time_of_scan);
  return times;
}

void read_scans(const Product& product, const Thermometers* thermometers,
                const SwathArrays& swath) {
  const Layout& layout = *product.header.layout;
  if (swath.views != layout.views) throw Error("the instrument's description does not fit EPS");
  const std::vector<uint8_t> standing = standing_flags(product);
  for (size_t scan = 0; scan < swath.scans; ++scan) {
    const uint8_t* record = product.scans[scan];
    swath.time[scan] = time_of_scan(record);
    const uint8_t flags = flags_of_scan(layout, record);
    swath.flag_scan(scan, flags);
    if ((layout.quality.raw(record) & l1b::klm::kNotLocated) == 0)
      locate(layout, record, scan, swath);
    if ((flags & kUnusableScan) != 0) continue;
    for (size_t index = 0; index < swath.channel.size(); ++index)
      read_channel(product, standing, thermometers, index, scan, swath);
  }
  find_directions(swath);
}

}  // namespace mwcdr::eps
