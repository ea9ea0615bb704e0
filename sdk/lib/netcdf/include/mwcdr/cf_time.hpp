// Times as the CF conventions state them (section 4.4), and as files commonly do without them.
#pragma once

#include <array>
#include <mwcdr/dataset.hpp>

namespace mwcdr {

// The attributes of a time variable that define its calendar.
struct CfCalendar {
  std::string name{};
  std::vector<double> month_lengths{};
  double leap_year = kMissing;
  double leap_month = kMissing;
};

struct CfTime {
  // Seconds since 1970 UTC. A date of another calendar keeps its year, month, day and time of day,
  // but a month that is longer than ours, such as a February of 30 days, is squeezed into ours.
  double seconds = kMissing;
  double time_of_day = kMissing;  // s, in its own calendar
};

// One step of a time axis.
struct TimeStep {
  // The stamp if it lies inside its bounds; if it lies on one, as CESM's do, their middle.
  double time = kMissing;
  double time_of_day = kMissing;  // s
  double start = kMissing;        // the bounds; NaN if it has none
  double end = kMissing;
  double lead = 0;  // s since the forecast started

  double length() const { return end - start; }
};

// Throws BadInput if a month has several steps; with `months` 12, if a year has.
void require_one_step_each(std::span<const TimeStep> steps, int months = 1);

// Turns the numbers of a time variable into times. The units are "UNIT since DATE", in which months
// and years are those of the calendar; decimal years; or CDO's "day as %Y%m%d.%f" and its kin.
class CfClock {
 public:
  // Throws BadInput.
  CfClock(const std::string& units, const CfCalendar& calendar);

  // NaN for a missing or impossible value.
  CfTime at(double value) const;

 private:
  enum class Count { kSeconds, kMonths, kYears, kYearMonth, kYearMonthDay };
  enum class Kind { kMixed, kProleptic, kRepeating };

  void set_calendar(const CfCalendar& calendar);
  void set_origin(const std::string& date, const std::string& units);
  // These count in the calendar that repeats every four years, which for kMixed is the Julian.
  int days_in(int64_t year, int month) const;
  double days_before(int64_t year, int month) const;
  CfTime from_start_of_year_zero(double seconds) const;
  // `month` is a month number, and `days` may have a fraction.
  CfTime in_month(int month, double days) const;
  CfTime from_months(double months) const;
  int length_of(int month) const;

  Count count_ = Count::kSeconds;
  Kind kind_ = Kind::kMixed;
  std::array<int, 12> lengths_ = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  int leap_month_ = 1;  // from 0; -1 if there is none
  int leap_year_ = 0;   // 0 to 3
  double scale_ = 1;    // seconds or months in the unit
  double origin_ = 0;   // months, or seconds: since 1970, but for kRepeating since the year 0
};

}  // namespace mwcdr
