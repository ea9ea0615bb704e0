// Conversion between units, by UDUNITS.
#include <udunits2.h>

#include <cmath>
#include <mwcdr/context.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

namespace mwcdr {
namespace {

constexpr size_t kLongestUnit = 100;  // characters; the library's parser recurses

// UDUNITS would refuse these or, worse, read "degrees K" as an angle times a temperature, "C" as
// coulombs and "mb" as an area. They match in any case, without blanks, brackets and * ^ _.
std::string usual_spelling(const std::string& unit) {
  static const std::map<std::string, Names> spellings = {
      {"K", split("k kelvin kelvins degk degreek degreesk degreekelvin degreeskelvin °k")},
      {"degC", split("c degc degreec degreesc celsius degreecelsius degreescelsius °c")},
      {"degF", split("degf degreef degreesf fahrenheit degreesfahrenheit °f")},
      {"hPa", split("hpa mb mbar millibar millibars")},
      {"Pa", split("pa pascal pascals")},
      {"1", split("0-1 0..1 0/1 fraction proportion dimensionless unitless none -")},
      {"m/s", split("m/s ms-1")},
      {"kg/kg", split("kg/kg kgkg-1")},
      {"g/kg", split("g/kg gkg-1")},
      {"kg m-2", split("kg/m2 kgm-2")}};
  std::string plain = lower(unit);
  std::erase_if(plain,
                [](char c) { return std::string_view(" ()_*^").find(c) != std::string::npos; });
  for (const auto& [usual, others] : spellings) {
    if (std::count(others.begin(), others.end(), plain) > 0) return usual;
  }
  return std::string(trim(unit));
}

// The library prints its errors unless it is told not to.
class Quiet {
 public:
  Quiet() = default;
  Quiet(const Quiet&) = delete;
  Quiet& operator=(const Quiet&) = delete;
  ~Quiet() { ut_set_error_message_handler(callers_); }

 private:
  HostLock lock_{"udunits"};
  ut_error_message_handler callers_ = ut_set_error_message_handler(ut_ignore);
};

using Unit = std::unique_ptr<ut_unit, void (*)(ut_unit*)>;

Unit parse_unit(const std::string& text) {
  static ut_system* const system = ut_read_xml(nullptr);
  if (system == nullptr) throw Error("cannot read the table of UDUNITS; check UDUNITS2_XML_PATH");
  return {text.size() > kLongestUnit ? nullptr : ut_parse(system, text.c_str(), UT_UTF8), ut_free};
}

}  // namespace

std::optional<UnitConversion> find_conversion(const std::string& from, const std::string& to) {
  const std::string source = usual_spelling(from);
  const std::string target = usual_spelling(to);
  if (source == target) return UnitConversion();  // without the time that loading the table takes
  const Quiet quiet;
  const Unit first = parse_unit(source);
  const Unit second = parse_unit(target);
  if (!first || !second || ut_are_convertible(first.get(), second.get()) == 0) return std::nullopt;
  const std::unique_ptr<cv_converter, void (*)(cv_converter*)> converter(
      ut_get_converter(first.get(), second.get()), cv_free);
  if (!converter) return std::nullopt;
  const auto at = [&](double value) { return cv_convert_double(converter.get(), value); };
  // The library also converts reciprocals and logarithms, which no field is meant to be.
  const UnitConversion line{at(1) - at(0), at(0)};
  if (!(std::abs(line(2) - at(2)) < 1e-9 * std::abs(line.factor))) return std::nullopt;
  return line;
}

}  // namespace mwcdr
