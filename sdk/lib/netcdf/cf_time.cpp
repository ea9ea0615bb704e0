// CF conventions 1.11, section 4.4.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cf_time.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

#include "epoch.hpp"

namespace mwcdr {
namespace {

// Of a month. Decimal years are rounded, or count days, so a month's start can fall just before it.
constexpr double kDecimalYearSlack = 0.07;
constexpr double kRoundingSlack = 1e-4;
constexpr double kLongestTime = 1e12;  // s; some 30,000 years

std::optional<double> seconds_per(const std::string& unit) {
  // The usual ones first, so that reading an orbit need not load the table of units.
  if (is_one_of(unit, "days day d")) return kSecondsPerDay;
  if (is_one_of(unit, "hours hour hrs hr h")) return kSecondsPerHour;
  if (is_one_of(unit, "minutes minute mins min")) return 60;
  if (is_one_of(unit, "seconds second secs sec s")) return 1;
  const std::optional<UnitConversion> conversion = find_conversion(unit, "s");
  if (!conversion || !(conversion->factor > 0) || conversion->offset != 0) return std::nullopt;
  return conversion->factor;
}

// The Gregorian 15 October 1582 was the Julian 5 October.
double reform_time() { return time_of(1582, 10, 15); }

double time_of_day(double seconds) {
  return seconds - kSecondsPerDay * std::floor(seconds / kSecondsPerDay);
}

[[noreturn]] void refuse_units(const std::string& units) {
  throw BadInput(fmt::format("the time unit \"{}\" is not like \"days since 1978-01-01\"", units));
}

}  // namespace

CfClock::CfClock(const std::string& units, const CfCalendar& calendar) {
  set_calendar(calendar);
  const std::string text = join(split(lower(units)), " ");
  const size_t blank = text.find(' ');
  const std::string unit = text.substr(0, blank);
  const std::string rest = blank == std::string::npos ? "" : text.substr(blank + 1);
  const std::string link = rest.substr(0, rest.find(' '));
  const bool years = is_one_of(unit, "years year yrs yr");
  if (rest == "as %y%m%d.%f" || rest == "as %y%m%d") {
    count_ = Count::kYearMonthDay;
  } else if (rest == "as %y%m.%f" || rest == "as %y%m") {
    count_ = Count::kYearMonth;
  } else if ((years && (rest.empty() || rest == "as %y.%f" || is_one_of(rest, "a.d. ad ce"))) ||
             text.starts_with("decimal year") || text.starts_with("decimal_year")) {
    count_ = Count::kYears;
  } else if (!is_one_of(link, "since after from ref @")) {
    refuse_units(units);
  } else {
    if (years || is_one_of(unit, "months month mon calendar_months calendar_month")) {
      count_ = Count::kMonths;
      scale_ = years ? 12 : 1;
    } else if (const std::optional<double> seconds = seconds_per(unit)) {
      scale_ = *seconds;
    } else {
      refuse_units(units);
    }
    set_origin(rest.substr(link.size()), units);
  }
}

void CfClock::set_calendar(const CfCalendar& calendar) {
  const std::string name = lower(trim(calendar.name));
  const auto is_whole = [](double value, double most) {
    return value >= 1 && value <= most && value == std::floor(value);
  };
  if (!calendar.month_lengths.empty()) {
    const bool leaps = std::abs(calendar.leap_year) < 1e6;
    const double month = std::isnan(calendar.leap_month) ? 2 : calendar.leap_month;
    if (calendar.month_lengths.size() != 12 || !is_whole(month, 12) ||
        !std::ranges::all_of(calendar.month_lengths, [&](double n) { return is_whole(n, 999); })) {
      throw BadInput("the calendar's month_lengths or leap_month are impossible");
    }
    std::ranges::copy(calendar.month_lengths, lengths_.begin());
    leap_month_ = leaps ? static_cast<int>(month) - 1 : -1;
    leap_year_ = leaps ? static_cast<int>(calendar.leap_year) & 3 : 0;
  } else if (name.empty() || is_one_of(name, "standard gregorian utc tai")) {
    return;
  } else if (name == "proleptic_gregorian") {
    kind_ = Kind::kProleptic;
    return;
  } else if (name != "julian") {
    leap_month_ = -1;
    if (is_one_of(name, "360_day 360_days 360 uniform30day")) {
      lengths_.fill(30);
    } else if (is_one_of(name, "all_leap 366_day 366_days 366")) {
      lengths_[1] = 29;
    } else if (!is_one_of(name, "noleap no_leap 365_day 365_days 365")) {
      throw BadInput(name == "none" ? "its calendar is \"none\", so its times have no dates"
                                    : fmt::format("unknown calendar \"{}\"", calendar.name));
    }
  }
  kind_ = Kind::kRepeating;
}

void CfClock::set_origin(const std::string& date, const std::string& units) {
  std::optional<Epoch> epoch = parse_epoch(date);
  if (!epoch) refuse_units(units);
  const bool julian_years = kind_ != Kind::kProleptic && leap_month_ >= 0;
  if (epoch->year < 0 && julian_years) ++epoch->year;  // they have no year 0
  const double days = epoch->day - 1 + epoch->seconds / kSecondsPerDay;
  if (count_ == Count::kMonths) {
    const int month = month_number(epoch->year, epoch->month);
    origin_ = month + days / length_of(std::max(month, 0));
    return;
  }
  const double repeating =
      (days_before(epoch->year, epoch->month - 1) + epoch->day - 1) * kSecondsPerDay +
      epoch->seconds;
  origin_ = time_of(epoch->year, epoch->month, epoch->day, epoch->seconds);
  if (kind_ == Kind::kRepeating) {
    origin_ = repeating;
  } else if (kind_ == Kind::kMixed && origin_ < reform_time()) {
    origin_ = reform_time() + repeating - (days_before(1582, 9) + 4) * kSecondsPerDay;
  }
}

int CfClock::days_in(int64_t year, int month) const {
  return lengths_[month] + (month == leap_month_ && (year & 3) == leap_year_ ? 1 : 0);
}

double CfClock::days_before(int64_t year, int month) const {
  int64_t days = leap_month_ >= 0 ? (year + 3 - leap_year_) >> 2 : 0;
  for (int each = 0; each < 12; ++each)
    days += year * lengths_[each] + (each < month ? days_in(year, each) : 0);
  return static_cast<double>(days);
}

int CfClock::length_of(int month) const {
  const double start = start_of_month(month);
  if (kind_ == Kind::kRepeating || (kind_ == Kind::kMixed && start < time_of(1582, 10, 1)))
    return days_in(month / 12, month % 12);
  return static_cast<int>((start_of_month(month + 1) - start) / kSecondsPerDay);
}

CfTime CfClock::in_month(int month, double days) const {
  const double start = start_of_month(month);
  const double ours = (start_of_month(month + 1) - start) / kSecondsPerDay;
  const double seconds = std::round(days * kSecondsPerDay);
  return {start + seconds * std::min(1.0, ours / length_of(month)), time_of_day(seconds)};
}

CfTime CfClock::from_months(double months) const {
  if (!(months > -1 && months < month_number(10000, 1))) return {};
  const int month =
      static_cast<int>(months + (count_ == Count::kYears ? kDecimalYearSlack : kRoundingSlack));
  return in_month(month, std::max(0.0, months - month) * length_of(month));
}

CfTime CfClock::from_start_of_year_zero(double seconds) const {
  double days = std::round(seconds) / kSecondsPerDay;
  if (!(days >= 0 && days < days_before(10000, 0))) return {};
  auto year = static_cast<int>(4 * days / days_before(4, 0)) + 1;
  while (days_before(year, 0) > days) --year;
  days -= days_before(year, 0);
  int month = 0;
  for (; month < 11 && days >= days_in(year, month); ++month) days -= days_in(year, month);
  return in_month(month_number(year, month + 1), days);
}

CfTime CfClock::at(double value) const {
  if (count_ == Count::kSeconds) {
    const double seconds = origin_ + value * scale_;
    if (!(std::abs(seconds) < kLongestTime)) return {};
    if (kind_ == Kind::kRepeating) return from_start_of_year_zero(seconds);
    if (kind_ == Kind::kProleptic || seconds >= reform_time())
      return {seconds, time_of_day(seconds)};
    return from_start_of_year_zero(seconds - reform_time() +
                                   (days_before(1582, 9) + 4) * kSecondsPerDay);
  }
  if (count_ == Count::kMonths) return from_months(origin_ + value * scale_);
  if (count_ == Count::kYears) return from_months(12 * value);
  const double year_month = std::floor(count_ == Count::kYearMonth ? value : value / 100);
  if (!(year_month > 0 && year_month < 1e6)) return {};
  const int digits = static_cast<int>(year_month);
  if (digits % 100 < 1 || digits % 100 > 12) return {};
  const int month = month_number(digits / 100, digits % 100);
  if (count_ == Count::kYearMonth) return from_months(month + value - year_month);
  const double days = value - 100 * year_month - 1;
  return days >= 0 && days < length_of(month) ? in_month(month, days) : CfTime();
}

}  // namespace mwcdr
