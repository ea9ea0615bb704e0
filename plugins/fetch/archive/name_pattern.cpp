// Writes dates into names, and reads them out again.
#include "archive/name_pattern.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::fetch {
namespace {

enum FieldIndex { kYear, kShortYear, kMonth, kDay, kDayOfYear, kHour, kFieldCount };

struct DateField {
  size_t digits() const { return mark.size() - 2; }

  std::string_view mark;
  int least;
  int most;
  Precision precision;
};

constexpr std::array<DateField, kFieldCount> kDateFields = {{
    {"{YYYY}", 1900, 2999, Precision::kYear},
    {"{YY}", 0, 99, Precision::kYear},
    {"{MM}", 1, 12, Precision::kMonth},
    {"{DD}", 1, 31, Precision::kDay},
    {"{DDD}", 1, 366, Precision::kDay},
    {"{HH}", 0, 23, Precision::kHour},
}};
constexpr int kFirstShortYear = 1970;
constexpr size_t kLongestName = 240;  // leaves room for the endings of notes and unfinished files

using FieldValues = std::array<std::optional<int>, kFieldCount>;

FieldValues values_at(double time) {
  const Date date = date_of(time);
  return {date.year, date.year % 100,  date.month,
          date.day,  date.day_of_year, static_cast<int>(date.seconds / kSecondsPerHour)};
}

std::optional<int> leading_value(std::string_view text, const DateField& field) {
  if (text.size() < field.digits() || text.front() == '-') return std::nullopt;
  int value = 0;
  const char* end = text.data() + field.digits();
  if (std::from_chars(text.data(), end, value).ptr != end) return std::nullopt;
  return value >= field.least && value <= field.most ? std::optional(value) : std::nullopt;
}

// None for a date that does not exist, such as 30 February.
std::optional<double> time_from(const FieldValues& read, double folder_start) {
  const FieldValues usual = values_at(folder_start);
  const auto value = [&](FieldIndex field) { return read[field].value_or(*usual[field]); };
  const int year = read[kShortYear] && !read[kYear]
                       ? kFirstShortYear + (*read[kShortYear] + 100 - kFirstShortYear % 100) % 100
                       : value(kYear);
  const double seconds = value(kHour) * kSecondsPerHour;
  const double time = read[kDayOfYear] ? time_of(year, 1, *read[kDayOfYear], seconds)
                                       : time_of(year, value(kMonth), value(kDay), seconds);
  const FieldValues again = values_at(time);
  for (size_t field = 0; field < read.size(); ++field) {
    if (read[field] && read[field] != again[field]) return std::nullopt;
  }
  return time;
}

}  // namespace

Moment Moment::around(double time, Precision precision) {
  const Date date = date_of(time);
  switch (precision) {
    case Precision::kNone: return {};
    case Precision::kYear: return {time_of(date.year, 1, 1), precision};
    case Precision::kMonth: return {time_of(date.year, date.month, 1), precision};
    case Precision::kDay: return {time - date.seconds, precision};
    default: return {time - std::fmod(date.seconds, kSecondsPerHour), precision};
  }
}

double Moment::end() const {
  switch (precision) {
    case Precision::kNone: return INFINITY;
    case Precision::kYear: return start_of_month(month_of(start) + 12);
    case Precision::kMonth: return start_of_month(month_of(start) + 1);
    case Precision::kDay: return start + kSecondsPerDay;
    default: return start + kSecondsPerHour;
  }
}

NamePattern::NamePattern(std::string_view text) {
  while (!text.empty()) {
    const auto field = std::ranges::find_if(
        kDateFields, [&](const DateField& known) { return text.starts_with(known.mark); });
    if (field != kDateFields.end()) {
      tokens_.push_back({static_cast<int>(field - kDateFields.begin())});
      text.remove_prefix(field->mark.size());
      continue;
    }
    if (text.front() == '{') {
      throw BadInput(in_quotes(text.substr(0, text.find('}') + 1)) +
                     " is none of {YYYY}, {YY}, {MM}, {DD}, {DDD} and {HH}");
    }
    tokens_.push_back({text.front() == '*' ? kAnyText : kLetter, text.front()});
    text.remove_prefix(1);
  }
}

Precision NamePattern::precision() const {
  Precision finest = Precision::kNone;
  for (const Token& token : tokens_) {
    if (token.field >= 0) finest = std::max(finest, kDateFields[token.field].precision);
  }
  return finest;
}

bool NamePattern::has_year() const {
  return std::ranges::any_of(tokens_, [](const Token& token) {
    return token.field == kYear || token.field == kShortYear;
  });
}

std::string NamePattern::filled(double time) const {
  const FieldValues values = values_at(time);
  std::string text;
  for (const Token& token : tokens_) {
    text += token.field < 0
                ? std::string(1, token.letter)
                : fmt::format("{:0{}}", *values[token.field], kDateFields[token.field].digits());
  }
  return text;
}

// All but * have a fixed width, so it is enough to go back to the last *.
std::optional<Moment> NamePattern::match(std::string_view name, Moment folder) const {
  FieldValues read;
  std::optional<std::pair<size_t, size_t>> after_star;  // the next token, and where it was tried
  for (size_t next = 0, at = 0; next < tokens_.size() || at < name.size();) {
    const Token token = next < tokens_.size() ? tokens_[next] : Token{kLetter};
    const std::string_view rest = name.substr(at);
    if (token.field == kAnyText) {
      after_star.emplace(++next, at);
    } else if (token.field == kLetter && token.letter != 0 && rest.starts_with(token.letter)) {
      ++next, ++at;
    } else if (token.field >= 0 &&
               (read[token.field] = leading_value(rest, kDateFields[token.field]))) {
      ++next, at += kDateFields[token.field].digits();
    } else if (after_star && after_star->second < name.size()) {
      next = after_star->first, at = ++after_star->second;
    } else {
      return std::nullopt;
    }
  }
  const std::optional<double> time = time_from(read, folder.start);
  if (!time) return std::nullopt;
  return Moment{*time, std::max(precision(), folder.precision)};
}

bool is_safe_name(std::string_view name) {
  constexpr std::string_view kLetters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._+-";
  return !name.empty() && name.size() <= kLongestName && name.front() != '.' &&
         name.front() != '-' && name.find_first_not_of(kLetters) == std::string_view::npos;
}

}  // namespace mwcdr::fetch
