// The date in a time unit.
#include "epoch.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

// Takes pieces off the front of a text.
struct EpochText {
  bool take(std::string_view piece) {
    if (!rest.starts_with(piece)) return false;
    rest.remove_prefix(piece.size());
    return true;
  }
  size_t digits() const { return std::min(rest.find_first_not_of("0123456789"), rest.size()); }
  // -1 if no digit comes next.
  int whole(size_t most_digits) {
    const size_t count = std::min(digits(), most_digits);
    int value = count == 0 ? -1 : 0;
    for (const char digit : rest.substr(0, count)) value = 10 * value + (digit - '0');
    rest.remove_prefix(count);
    return value;
  }
  // "6", "06:30", "0630" or "06:30:15.5" in seconds; NaN if it is none of these.
  double clock() {
    if (digits() == 0) return NAN;
    double seconds = kSecondsPerHour * whole(digits() % 2 == 1 ? 1 : 2);
    for (const double unit : {60, 1}) {
      if (!take(":") && digits() == 0) return seconds;
      const int count = whole(2);
      if (count < 0 || count > 60) return NAN;
      seconds += unit * count;
    }
    if (!take(".")) return seconds;
    for (double unit = 0.1; digits() > 0; unit /= 10) seconds += unit * whole(1);
    return seconds;
  }

  std::string_view rest;
};

}  // namespace

std::optional<Epoch> parse_epoch(std::string_view text) {
  EpochText cursor{trim(text)};
  const int sign = cursor.take("-") ? -1 : 1;
  const bool packed = cursor.digits() >= 6;
  if (cursor.digits() == 0) return std::nullopt;
  Epoch epoch{sign * cursor.whole(4)};
  for (int* part : {&epoch.month, &epoch.day}) {
    if (packed ? cursor.digits() > 0 : cursor.take("-") || cursor.take("/"))
      *part = cursor.whole(2);
  }
  if (!cursor.take("t") && !cursor.take("_")) cursor.rest = trim(cursor.rest);
  if (cursor.digits() > 0) epoch.seconds = cursor.clock();
  cursor.rest = trim(cursor.rest);
  for (const char* zone : {"z", "utc", "gmt"}) cursor.take(zone);
  if (!cursor.rest.empty()) {  // "00:00:00 0:00" has an offset with no sign
    const double east = cursor.take("-") ? -1 : 1;
    if (east > 0) cursor.take("+");
    epoch.seconds -= east * cursor.clock();
  }
  if (!cursor.rest.empty() || epoch.month < 1 || epoch.month > 12 || epoch.day < 1 ||
      epoch.day > 31 || !(std::abs(epoch.seconds) < 2 * kSecondsPerDay)) {
    return std::nullopt;
  }
  return epoch;
}

}  // namespace mwcdr
