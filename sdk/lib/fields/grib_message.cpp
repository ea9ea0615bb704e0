// One GRIB field, as ecCodes reads it.
#include "grib_message.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "cf_axes.hpp"
#include "storage.hpp"

namespace mwcdr {
namespace {

std::vector<double> evenly_spaced(double first, double span, size_t count) {
  std::vector<double> values(count, first);
  for (size_t i = 1; i < count; ++i)
    values[i] += span * static_cast<double>(i) / static_cast<double>(count - 1);
  return values;
}

}  // namespace

GribMessage::GribMessage(std::istream& file, const GribFrame& frame, bool with_data)
    : bytes_(read_grib_message(file, frame, with_data)) {
  handle_.reset(codes_handle_new_from_message(nullptr, bytes_.data(), bytes_.size()));
  if (!handle_) throw BadInput("is damaged: ecCodes cannot open a GRIB message");
}

double GribMessage::code(const char* key) const {
  long value = 0;
  return codes_get_long(handle_.get(), key, &value) == CODES_SUCCESS ? static_cast<double>(value)
                                                                     : kMissing;
}

double GribMessage::number(const char* key) const {
  double value = 0;
  return codes_get_double(handle_.get(), key, &value) == CODES_SUCCESS ? value : kMissing;
}

std::string GribMessage::text(const char* key) const {
  std::array<char, 1024> letters{};
  size_t length = letters.size() - 1;
  return codes_get_string(handle_.get(), key, letters.data(), &length) == CODES_SUCCESS
             ? letters.data()
             : "";
}

std::vector<double> GribMessage::numbers(const char* key, size_t most) const {
  size_t size = 0;
  check_codes(codes_get_size(handle_.get(), key, &size), key);
  if (size > most) throw BadInput(fmt::format("is damaged: a GRIB field has too many {}", key));
  std::vector<double> values(size);
  check_codes(codes_get_double_array(handle_.get(), key, values.data(), &size), key);
  return values;
}

// Of analyses or forecasts, as the monthly means of ECMWF, JMA and NCEP are. NCEP's own codes are
// from memory.
bool GribMessage::is_mean_of_many() const {
  constexpr double kNcep = 7;
  const double range = code("edition") == 1 ? code("timeRangeIndicator") : kMissing;
  const double process = code("centre") == kNcep ? code("typeOfStatisticalProcessing") : kMissing;
  const std::string type = text("stepType");
  return range == 113 || range == 123 || process == 193 || process == 194 ||
         (type.starts_with("avg") && type != "avg");
}

MapField GribMessage::identity() const {
  constexpr double kEcmwf = 98;
  MapField field{text("shortName"), "", text("name"), text("units"), code("edition") == 1 ? 1 : 2};
  if (field.grib_edition == 2) {
    field.grib_codes = {code("discipline"), code("parameterCategory"), code("parameterNumber"),
                        code("typeOfFirstFixedSurface")};
  } else if (code("table2Version") <= 3 || code("centre") != kEcmwf) {  // ECMWF has its own numbers
    field.grib_codes = {code("indicatorOfParameter"), code("indicatorOfTypeOfLevel")};
  }
  const std::string step = text("stepType");
  field.statistic = step == "instant"         ? Statistic::kInstant
                    : step.starts_with("avg") ? Statistic::kMean
                                              : Statistic::kOther;
  if (is_mean_of_many() || is_one_of(text("marsStream"), "moda mnth"))
    field.statistic = Statistic::kMean;
  field.is_anomaly = cf::contains(field.long_name, "nomal");
  return field;
}

Levels GribMessage::level() const {
  const std::string type = text("typeOfLevel");
  const double value = number("level");
  if (std::isnan(value)) throw BadInput("is damaged: a GRIB field has no level");
  if (code("edition") == 2 && type.starts_with("isobaricIn")) {  // `level` is rounded to whole hPa
    return {LevelKind::kPressure,
            {code("scaledValueOfFirstFixedSurface") *
             std::pow(10, -code("scaleFactorOfFirstFixedSurface")) / 100}};
  }
  if (type == "isobaricInhPa") return {LevelKind::kPressure, {value}};
  if (type == "isobaricInPa") return {LevelKind::kPressure, {value / 100}};
  if (type == "surface") return {LevelKind::kHeight, {0}};
  if (type == "heightAboveGround") return {LevelKind::kHeight, {value}};
  if (is_one_of(type, "entireAtmosphere atmosphere atmosphereSingleLayer")) return {};
  if (type != "hybrid") return {LevelKind::kOther, {value}};
  // ECMWF and NCEP list the A of each half level, in Pa, and then each B.
  const std::vector<double> ab =
      code("NV") >= 4 ? numbers("pv", 2 * kMostLevels + 2) : std::vector<double>();
  const size_t halves = ab.size() / 2;
  if (value < 1 || value >= static_cast<double>(halves)) return {LevelKind::kNumbered, {value}};
  const auto below = static_cast<size_t>(value);
  return {LevelKind::kHybrid,
          {value},
          {(ab[below - 1] + ab[below]) / 200},
          {(ab[halves + below - 1] + ab[halves + below]) / 2}};
}

double GribMessage::time(const char* date_key, const char* clock_key) const {
  const double day = CfClock("day as %Y%m%d", {}).at(code(date_key)).seconds;
  const double clock = code(clock_key);
  if (!is_valid_time(day) || !(clock >= 0 && clock <= 2400))
    throw BadInput("is damaged: a GRIB field has no time");
  return day + (std::floor(clock / 100) * 60 + std::fmod(clock, 100)) * 60;
}

TimeStep GribMessage::time() const {
  const double reference = time("dataDate", "dataTime");
  // A mean of many is dated by its first.
  const bool of_many = is_mean_of_many();
  TimeStep step{of_many ? reference : time("validityDate", "validityTime")};
  step.lead = step.time - reference;
  if (!of_many && text("stepType") == "avg" && code("endStep") > code("startStep")) {
    step.end = step.time;
    step.start = reference + step.lead * code("startStep") / code("endStep");
    step.time = (step.start + step.end) / 2;
  }
  step.time_of_day = date_of(step.time).seconds;
  return step;
}

bool GribMessage::is_on_grid() const {
  return is_one_of(text("gridType"), "regular_ll regular_gg") &&
         code("alternativeRowScanning") != 1;
}

void GribMessage::read_grid(MapField& field) const {
  const double rows = code("Nj");
  const double columns = code("Ni");
  if (!(rows >= 1 && columns >= 1) || rows * columns != code("numberOfPoints"))
    throw BadInput("a GRIB field does not fill its grid");
  check_grid_size(static_cast<size_t>(rows), static_cast<size_t>(columns));
  const double first = number("latitudeOfFirstGridPointInDegrees");
  const double last = number("latitudeOfLastGridPointInDegrees");
  field.latitude = evenly_spaced(first, last - first, static_cast<size_t>(rows));
  if (text("gridType") == "regular_gg") {
    const double half = code("N");
    if (!(half >= 1 && half <= 4000)) throw BadInput("its Gaussian grid is impossible");
    std::vector<double> gaussian(2 * static_cast<size_t>(half));
    check_codes(codes_get_gaussian_latitudes(static_cast<long>(half), gaussian.data()), "a grid");
    for (double& latitude : field.latitude) {
      latitude =
          std::ranges::min(gaussian, {}, [&](double row) { return std::abs(row - latitude); });
    }
  }
  const double sign = code("iScansNegatively") == 1 ? -1 : 1;
  const double start = number("longitudeOfFirstGridPointInDegrees");
  double width = sign * (number("longitudeOfLastGridPointInDegrees") - start);
  if (width <= 0) width += 360;
  field.longitude = evenly_spaced(start, sign * width, static_cast<size_t>(columns));
  check_positions(field);
}

void GribMessage::read_values(const MapField& field, std::span<float> map) const {
  constexpr double kHole = 1e30;
  codes_set_double(handle_.get(), "missingValue", kHole);
  const std::vector<double> values = numbers("values", map.size());
  if (values.size() != map.size())
    throw BadInput("is damaged: a GRIB field does not fill its grid");
  const bool by_column = code("jPointsAreConsecutive") == 1;
  const size_t rows = field.latitude.size();
  for (size_t i = 0; i < values.size(); ++i) {
    map[by_column ? i % rows * field.longitude.size() + i / rows : i] =
        values[i] == kHole ? kMissing : static_cast<float>(values[i]);
  }
}

}  // namespace mwcdr
