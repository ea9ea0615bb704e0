// Encodes a swath as counts in NOAA's level 1b format for NOAA-15 and later.
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/physics.hpp>

#include "l1b.hpp"

namespace mwcdr::simulate {
namespace {

namespace klm = l1b::klm;
namespace amsua = l1b::amsua;

// Every thermometer has this straight line.
constexpr double kZeroCountKelvin = 250;
constexpr double kKelvinPerCount = 0.002;

template <class T>
void put_thermometer(uint8_t* header, uint8_t* record, const l1b::Thermometers<T>& bank, size_t j,
                     double kelvin) {
  bank.k[0].set(header, kZeroCountKelvin, j);
  bank.k[1].set(header, kKelvinPerCount, j);
  bank.count.set(record, (kelvin - kZeroCountKelvin) / kKelvinPerCount, j);
}

void put_time(uint8_t* record, const l1b::TimeFields& fields, double time) {
  const Date date = date_of(time);
  fields.year.set(record, date.year);
  fields.day.set(record, date.day_of_year);
  fields.millisecond.set_raw(record, millisecond_of(date));
}

// By mean solar time, which is good to 4 degrees.
double solar_zenith(const Date& date, double latitude, double longitude) {
  const double declination =
      -kEarthObliquity * kRadiansPerDegree *
      std::cos((date.day_of_year + 10) * 360 / kDaysPerYear * kRadiansPerDegree);
  const double hour_angle = (date.seconds / 240 + longitude - 180) * kRadiansPerDegree;
  const double north = latitude * kRadiansPerDegree;
  return std::acos(std::sin(north) * std::sin(declination) +
                   std::cos(north) * std::cos(declination) * std::cos(hour_angle)) /
         kRadiansPerDegree;
}

class KlmWriter {
 public:
  KlmWriter(const Swath& swath, const l1b::KlmLayout& layout)
      : file((swath.scans + 1) * layout.record_length),
        swath_(swath),
        layout_(layout),
        is_amsua_(layout.data_type == amsua::kLayout.data_type) {}

  void put_header(const FileLabel& label, const Instrument& instrument) {
    uint8_t* header = file.data();
    label.name.copy(reinterpret_cast<char*>(header + klm::kSite), 3);
    label.name.copy(reinterpret_cast<char*>(header + klm::kName), klm::kNameLength);
    klm::kFormatVersion.set(header, 3);
    klm::kRecordLength.set(header, static_cast<double>(layout_.record_length));
    klm::kHeaderRecords.set(header, 1);
    klm::kSpacecraft.set(header, label.spacecraft);
    klm::kDataType.set(header, layout_.data_type);
    const auto days_since_1950 = [](double time) {
      return std::floor((time - time_of(1950, 1, 1)) / kSecondsPerDay);
    };
    klm::kStartDaySince1950.set(header, days_since_1950(swath_.time.front()));
    klm::kEndDaySince1950.set(header, days_since_1950(swath_.time.back()));
    put_time(header, klm::kStart, swath_.time.front());
    put_time(header, klm::kEnd, swath_.time.back());
    layout_.record_count.set(header, static_cast<double>(swath_.scans));
    for (size_t channel = 0; channel < layout_.channels; ++channel) {
      const double frequency =
          instrument.channel(static_cast<int>(channel) + layout_.first_channel).frequency;
      layout_.wavenumber.set(header, frequency / kGigahertzPerWavenumber, channel);
      layout_.band_slope.set(header, 1, channel);
      scales_.emplace_back(Band{layout_.wavenumber.value(header, channel)}, 65000, layout_.a0,
                           layout_.a1);
    }
  }

  void put_scan(size_t scan) {
    uint8_t* record = &file[(scan + 1) * layout_.record_length];
    klm::kScanLine.set(record, static_cast<double>(scan + 1));
    put_time(record, klm::kTime, swath_.time[scan]);
    if (swath_.ascending[scan] == 0) klm::kScanBits.set(record, klm::kSouthbound);
    layout_.height.set(record, swath_.height[scan]);
    const Date date = date_of(swath_.time[scan]);
    for (size_t view = 0, i = scan * swath_.views; view < swath_.views; ++view, ++i) {
      layout_.latitude.set(record, swath_.latitude[i], view);
      layout_.longitude.set(record, swath_.longitude[i], view);
      layout_.zenith.set(record, swath_.zenith_angle[i], view);
      layout_.solar_zenith.set(record, solar_zenith(date, swath_.latitude[i], swath_.longitude[i]),
                               view);
    }
    for (size_t index = 0; index < swath_.channel.size(); ++index) {
      const size_t channel = swath_.channel[index] - layout_.first_channel;
      const double target = swath_.target_temperature[index * swath_.scans + scan];
      put_counts(record, channel, swath_.plane(index).subspan(scan * swath_.views, swath_.views),
                 target);
      put_housekeeping(record, channel, target);
    }
  }

  std::vector<uint8_t> file;

 private:
  void put_counts(uint8_t* record, size_t channel, std::span<const float> kelvin,
                  double target) const {
    const CountScale& scale = scales_.at(channel);
    layout_.a0.set(record, scale.intercept(), channel);
    layout_.a1.set(record, scale.slope(), channel);
    namespace humidity = l1b::humidity;
    const auto scene = is_amsua_ ? amsua::counts_of(&amsua::Unit::scene, channel)
                                 : humidity::scene_counts(channel);
    const auto space = is_amsua_ ? amsua::counts_of(&amsua::Unit::space, channel)
                                 : humidity::space_counts(channel);
    const auto warm =
        is_amsua_ ? amsua::counts_of(&amsua::Unit::warm, channel) : humidity::warm_counts(channel);
    for (size_t view = 0; view < kelvin.size(); ++view)
      scene.set(record, scale.count(kelvin[view]), view);
    for (size_t sample = 0; sample < (is_amsua_ ? 2 : 4); ++sample) {
      space.set(record, scale.count(kLevel1bSpaceTemperature), sample);
      warm.set(record, scale.count(target), sample);
    }
  }

  void put_housekeeping(uint8_t* record, size_t channel, double target) {
    if (is_amsua_) {
      const amsua::Module& module = amsua::kModules[amsua::kModuleOfChannel[channel]];
      module.unit->mode.set(record, amsua::kFullScan);
      amsua::kA1Status.set(record, amsua::kPrimaryOscillator);
      const auto put = [&](size_t j) {
        put_thermometer(file.data(), record, module.unit->thermometers, j, target);
      };
      put(module.shelf);
      put(module.multiplexer);
      for (size_t prt = 0; prt < module.prts; ++prt) put(module.first_prt + prt);
    } else if (layout_.data_type == l1b::mhs::kLayout.data_type) {
      l1b::mhs::kMode.set(record, l1b::mhs::kScanMode);
      for (size_t prt = 0; prt < l1b::mhs::kPrtCount; ++prt)
        l1b::mhs::kPrtKelvin.set(record, target, prt);
    } else {
      l1b::amsub::kMode.set(record, l1b::amsub::kNormalScan);
      for (size_t prt = 0; prt < l1b::amsub::kPrtCount; ++prt)
        put_thermometer(file.data(), record, l1b::amsub::kPrts, prt, target);
    }
  }

  const Swath& swath_;
  const l1b::KlmLayout& layout_;
  bool is_amsua_;
  std::vector<CountScale> scales_;
};

}  // namespace

std::vector<uint8_t> klm_file(const Swath& swath, const FileLabel& label,
                              const l1b::KlmLayout& layout, const Instrument& instrument) {
  KlmWriter writer(swath, layout);
  writer.put_header(label, instrument);
  for (size_t scan = 0; scan < swath.scans; ++scan) writer.put_scan(scan);
  return std::move(writer.file);
}

}  // namespace mwcdr::simulate
