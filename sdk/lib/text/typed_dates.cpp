// Parses dates and times of day, and learns from a column whether the day comes first.
#include <algorithm>
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_dates.hpp>
#include <mwcdr/typed_numbers.hpp>

#include "letters.hpp"

namespace mwcdr {
namespace {

int month_named(std::string_view word) {
  int month = 0;
  for (const std::string_view name :
       {"january", "february", "march", "april", "may", "june", "july", "august", "september",
        "october", "november", "december"}) {
    ++month;
    if (word.size() >= 3 && name.starts_with(word)) return month;
  }
  return 0;
}

// The runs of digits and of letters before any time of day; none if something else lies between.
std::vector<std::string> date_words(std::string text) {
  if (const size_t clock = text.find(':'); clock != std::string::npos) {
    const size_t gap = text.find_last_of(" t", clock);
    text.resize(gap == std::string::npos ? 0 : gap);
  }
  std::vector<std::string> words;
  char before = ' ';
  for (const char letter : text) {
    if (is_digit(letter) || (letter >= 'a' && letter <= 'z')) {
      if (before < '0' || is_digit(before) != is_digit(letter)) words.emplace_back();
      words.back() += letter;
    } else if (words.empty() || std::string_view(" ,-./").find(letter) == std::string_view::npos) {
      return {};
    }
    before = letter;
  }
  std::erase_if(words, [](const std::string& word) {
    return word == "m" || word == "st" || word == "nd" || word == "rd" || word == "th";
  });
  return words;
}

int whole(const std::string& digits) { return digits.size() <= 8 ? std::stoi(digits) : 0; }

int full_year(const std::string& digits) {
  if (digits.size() != 2) return whole(digits);
  return whole(digits) + (whole(digits) >= 50 ? 1900 : 2000);
}

TypedDate from_digits(const std::string& digits) {
  if (digits.size() == 4) return {whole(digits)};
  if ((digits.size() != 6 && digits.size() != 8) || digits.substr(4, 2) == "00") return {0};
  return {whole(digits.substr(0, 4)), whole(digits.substr(4, 2)),
          digits.size() == 8 ? whole(digits.substr(6)) : 0};
}

TypedDate from_numbers(const std::vector<std::string>& numbers) {
  if (numbers.size() == 1) return from_digits(numbers[0]);
  const int first = whole(numbers[0]);
  const int second = whole(numbers[1]);
  if (first == 0 || second == 0) return {0};
  if (numbers[0].size() == 4) return {first, second, numbers.size() == 3 ? whole(numbers[2]) : 0};
  if (numbers.size() == 2) return {second, first};
  if (std::max(first, second) > 31 || std::min(first, second) > 12) return {0};
  return {full_year(numbers[2]), first, second, true, numbers[2].size() == 2};
}

TypedDate read_date(std::string text) {
  if (text.size() > 5 && (text[4] == '.' || text[4] == ',')) {
    std::string decimal = text;
    decimal[4] = '.';
    if (const std::optional<double> year = parse_number(decimal);
        year && *year > 0 && *year < 1e4) {
      // The margin takes in the start of a month that was rounded down, such as 1979.08.
      const int month = static_cast<int>(*year * 12 + 0.07);
      return {.year = month / 12, .month = month % 12 + 1, .loose = true};
    }
  }
  if (text.find('.') != std::string::npos && parse_number(text) && !text.starts_with('0'))
    return {0};
  const bool hyphens = text.find('-') != std::string::npos;
  std::vector<std::string> numbers;
  int named = 0;
  for (const std::string& word : date_words(std::move(text))) {
    if (is_digit(word[0])) {
      numbers.push_back(word);
      continue;
    }
    if (named != 0 || month_named(word) == 0) return {0};
    named = month_named(word);
  }
  if (numbers.empty() || numbers.size() > (named != 0 ? 2U : 3U)) return {0};
  if (named == 0) {
    TypedDate date = from_numbers(numbers);
    date.loose = date.loose && hyphens;  // Only with those may a short year come first.
    return date;
  }
  if (numbers[0].size() == 4) std::swap(numbers[0], numbers.back());
  return {full_year(numbers.back()), named, numbers.size() == 2 ? whole(numbers[0]) : 0};
}

// Of hours and minutes, and perhaps seconds. NaN if it is not that.
double clock_seconds(std::string_view text) {
  std::vector<double> clock;
  for (const std::string& piece : split(text, ":")) {
    clock.push_back(is_digit(piece[0]) ? typed_number(piece).value_or(NAN) : NAN);
  }
  if (clock.size() == 2) clock.push_back(0);
  if (clock.size() != 3 || !(clock[1] < 60 && clock[2] < 61)) return NAN;
  const double seconds = clock[0] * kSecondsPerHour + clock[1] * 60 + clock[2];
  return seconds <= 86401 ? seconds : NAN;
}

// +01:00, +0100 or +01
double zone_seconds(std::string zone) {
  if (zone.find(':') == std::string::npos) {
    zone.resize(std::max<size_t>(zone.size(), 5), '0');
    zone.insert(3, ":");
  }
  return (zone[0] == '+' ? 1 : -1) * clock_seconds(zone.substr(1));
}

}  // namespace

std::optional<TypedDate> typed_date(std::string_view text) {
  if (text.size() < 4 || text.size() > 40) return std::nullopt;
  if (text.starts_with("0.")) return std::nullopt;
  const TypedDate date = read_date(lower(plain_marks(text)));
  if (date.year < 1800 || date.year > 2200 || (date.month > 12 && !date.either_order) ||
      date.day > 31) {
    return std::nullopt;
  }
  return date;
}

std::optional<double> typed_time_of_day(std::string_view text) {
  const std::string plain = lower(plain_marks(text));
  if (plain.find(':') == std::string::npos) return std::nullopt;
  std::string_view clock = plain;
  clock.remove_prefix(plain.find_last_of(" t", plain.find(':')) + 1);
  const auto take = [&](std::string_view ending) {
    if (!clock.ends_with(ending)) return false;
    clock = trim(clock.substr(0, clock.size() - ending.size()));
    return true;
  };
  for (const std::string_view zone : {"z", "utc", "gmt"}) take(zone);
  double zone = 0;
  if (const size_t sign = clock.find_first_of("+-"); sign != std::string_view::npos) {
    zone = zone_seconds(std::string(clock.substr(sign)));
    clock = trim(clock.substr(0, sign));
  }
  const bool afternoon = take("pm");
  if (!afternoon && !take("am")) return clock_seconds(clock) - zone;
  constexpr double kHalfDay = 43200;
  const double seconds = clock_seconds(clock);
  if (seconds >= kHalfDay + kSecondsPerHour) return NAN;
  return std::fmod(seconds, kHalfDay) + (afternoon ? kHalfDay : 0) - zone;
}

void DateOrder::learn(const TypedDate& date) {
  if (!date.either_order) return;
  if (!first_) first_ = date;
  years_vary_ = years_vary_ || date.year != first_->year;
  firsts_vary_ = firsts_vary_ || date.month != first_->month;
  seconds_vary_ = seconds_vary_ || date.day != first_->day;
  order_matters_ = order_matters_ || date.month != date.day;
  first_is_day_ = first_is_day_ || date.month > 12;
  second_is_day_ = second_is_day_ || date.day > 12;
}

std::optional<bool> DateOrder::day_first(bool are_months) const {
  if (!order_matters_) return false;
  if (first_is_day_ || second_is_day_) return first_is_day_;
  if (are_months && years_vary_ && firsts_vary_ != seconds_vary_) return seconds_vary_;
  return std::nullopt;
}

int typed_month_of_year(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  const std::optional<double> number = typed_number(text);
  if (!number) return month_named(lower(text));
  return *number >= 1 && *number <= 12 && *number == std::floor(*number) ? static_cast<int>(*number)
                                                                         : 0;
}

}  // namespace mwcdr
