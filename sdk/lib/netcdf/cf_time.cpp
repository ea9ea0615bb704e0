// CF conventions 1.8, section 4.4.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/netcdf.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

struct Epoch {
  int year;
  int month;
  int day;
  double seconds;
};

// "1970-1-1", "1970-01-01 00:00:00.0 +01:00", "1970-01-01T00:00:00Z" or a bare year.
std::optional<Epoch> parse_epoch(std::string text) {
  double zone = 0;
  const size_t clock = text.find(':');
  const size_t sign = clock == std::string::npos ? clock : text.find_first_of("+-", clock);
  if (sign != std::string::npos) {
    std::string digits = join(split(text.substr(sign + 1), ":"), "");
    if (digits.size() <= 2) digits += "00";
    const std::optional<double> hhmm = parse_number(digits);
    if (!hhmm) return std::nullopt;
    zone = (text[sign] == '-' ? -60 : 60) * (std::floor(*hhmm / 100) * 60 + std::fmod(*hhmm, 100));
    text.resize(sign);
  }
  std::array<double, 6> fields = {0, 1, 1, 0, 0, 0};
  const Names words = split(text, " -:tzuc");  // the letters of "T", "Z" and "UTC"
  if (words.empty() || words.size() > fields.size()) return std::nullopt;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::optional<double> value = parse_number(words[i]);
    if (!value || *value > 9999) return std::nullopt;
    fields[i] = *value;
  }
  if (fields[1] < 1 || fields[1] > 12 || fields[2] < 1 || fields[2] > 31) return std::nullopt;
  return Epoch{static_cast<int>(fields[0]), static_cast<int>(fields[1]),
               static_cast<int>(fields[2]), fields[3] * 3600 + fields[4] * 60 + fields[5] - zone};
}

// `months` is a month number with a fraction.
double time_in_month(double months) {
  if (!(months >= 0 && months < month_number(10000, 1))) return kMissing;
  const int month = static_cast<int>(months);
  const double start = start_of_month(month);
  return start + (months - month) * (start_of_month(month + 1) - start);
}

// For a calendar whose years are all alike.
double model_time(const Epoch& epoch, double seconds, const std::array<int, 12>& lengths) {
  double days = epoch.day - 1 + (epoch.seconds + seconds) / kSecondsPerDay;
  int year_length = 0;
  for (int month = 0; month < 12; ++month) {
    year_length += lengths[month];
    if (month < epoch.month - 1) days += lengths[month];
  }
  const double years = std::floor(days / year_length);
  days -= years * year_length;
  int month = 0;
  for (; month < 11 && days >= lengths[month]; ++month) days -= lengths[month];
  return time_in_month((epoch.year + years) * 12 + month + days / lengths[month]);
}

std::optional<double> seconds_per(const std::string& unit) {
  if (unit.starts_with("d")) return kSecondsPerDay;
  if (unit.starts_with("h")) return 3600;
  if (unit.starts_with("min")) return 60;
  if (unit.starts_with("s")) return 1;
  if (unit.starts_with("millis")) return 1e-3;
  if (unit.starts_with("micros")) return 1e-6;
  if (unit.starts_with("nanos")) return 1e-9;
  return std::nullopt;
}

std::optional<std::array<int, 12>> month_lengths(const std::string& calendar) {
  std::array<int, 12> lengths = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (calendar == "360_day") {
    lengths.fill(30);
  } else if (calendar == "all_leap" || calendar == "366_day") {
    lengths[1] = 29;
  } else if (calendar.empty() || calendar == "standard" || calendar.ends_with("gregorian")) {
    return std::nullopt;
  } else if (calendar != "noleap" && calendar != "365_day") {
    throw BadInput(fmt::format("unknown calendar \"{}\"", calendar));
  }
  return lengths;
}

}  // namespace

std::vector<double> decode_cf_times(std::vector<double> values, const std::string& units,
                                    const std::string& calendar) {
  const std::string text = lower(trim(units));
  const size_t since = text.find(" since ");
  const std::optional<Epoch> epoch =
      since == std::string::npos ? std::nullopt : parse_epoch(text.substr(since + 7));
  const std::optional<double> scale = seconds_per(text);
  if (!epoch || (!scale && !text.starts_with("month"))) {
    throw BadInput(
        fmt::format("the time unit \"{}\" is not like \"days since 1978-01-01\"", units));
  }
  const std::optional<std::array<int, 12>> lengths = month_lengths(lower(calendar));
  double origin = time_of(epoch->year, epoch->month, epoch->day, epoch->seconds);
  if (lower(calendar) != "proleptic_gregorian" && origin < time_of(1582, 10, 15)) {
    const int year = epoch->year - (epoch->month < 3 ? 1 : 0);  // the standard calendar was Julian
    const int days_behind = year / 100 - year / 400 - 2;
    origin += days_behind * kSecondsPerDay;
  }
  for (double& value : values) {
    if (!scale) {
      value = time_in_month(month_number(epoch->year, epoch->month) + value);
    } else {
      value = lengths ? model_time(*epoch, value * *scale, *lengths) : origin + value * *scale;
    }
  }
  return values;
}

}  // namespace mwcdr
