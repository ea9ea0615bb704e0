// Parses numbers, and learns from a column which mark is decimal and which groups thousands.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_numbers.hpp>

#include "letters.hpp"

namespace mwcdr {
namespace {

constexpr size_t kLongestNumber = 64;

struct Written {
  double value;
  std::optional<size_t> mark{};  // the decimal one: 0 for a point, 1 for a comma
  bool doubtful = false;         // it could also set off the thousands
};

bool means_missing(std::string_view cell) {
  for (const std::string_view word : {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan",
                                      "null", "none", "missing", "-", "--", "---"}) {
    if (same_name(cell, word)) return true;
  }
  return cell.size() > 2 && cell.find_first_not_of('*') == kNowhere;  // Fortran's overflow
}

// Takes the sign off.
double take_sign(std::string_view& text) {
  if (text.size() > 2 && text.starts_with('(') && text.ends_with(')')) {
    text = trim(text.substr(1, text.size() - 2));
    return -1;
  }
  if (text.starts_with('-') || text.starts_with('+')) {
    const double sign = text[0] == '-' ? -1 : 1;
    text = trim(text.substr(1));
    return sign;
  }
  if (!text.ends_with('-')) return 1;
  text = trim(text.substr(0, text.size() - 1));
  return -1;
}

// One to three digits that do not start with 0, and then groups of three after one kind of mark.
bool is_grouped(std::string_view text) {
  const size_t first = text.find_first_of(".,' ");
  if (first == 0 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (i >= first && (i - first) % 4 == 0 ? text[i] != text[first] : !is_digit(text[i])) {
      return false;
    }
  }
  return true;
}

std::optional<Written> read_unsigned(std::string_view text) {
  if (text.empty() || !(is_digit(text[0]) || text[0] == '.' || text[0] == ',')) return {};
  size_t point = text.find_last_of(".,");
  if (point != kNowhere && text.find(text[point]) != point) point = kNowhere;  // 1,000,000
  const std::string_view whole = text.substr(0, point);
  const bool grouped = whole.find_first_of(".,' ") != kNowhere;
  if (grouped && !is_grouped(whole)) return {};
  std::array<char, kLongestNumber> plain{};
  size_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    if (grouped && i < whole.size() && !is_digit(text[i])) continue;
    const bool fortran_exponent = text[i] == 'D' || text[i] == 'd';
    plain[length++] = i == point ? '.' : fortran_exponent ? 'e' : text[i];
  }
  const std::optional<double> value = parse_number({plain.data(), length});
  if (!value) return {};
  if (point == kNowhere) return Written{*value};
  return Written{*value, text[point] == ',' ? 1 : 0, !grouped && is_grouped(text)};
}

std::optional<Written> read_written(std::string_view cell) {
  if (cell.size() > kLongestNumber) return {};
  const std::string plain = plain_marks(cell);
  std::string_view text = plain;
  const double sign = take_sign(text);
  std::optional<Written> written = read_unsigned(text);
  if (written) {
    written->value *= sign;
  } else if (means_missing(plain)) {
    written = {std::numeric_limits<double>::quiet_NaN()};
  }
  return written;
}

}  // namespace

std::optional<double> typed_number(std::string_view cell) {
  const std::optional<Written> written = read_written(cell);
  return written ? std::optional(written->value) : std::nullopt;
}

void TypedNumbers::learn(size_t column, std::string_view cell) {
  const std::optional<Written> written = read_written(cell);
  if (!written || std::isnan(written->value)) return;
  for (Habits* habits : {&columns_[column], &table_}) {
    if (written->mark)
      (written->doubtful ? habits->doubtful : habits->decimal)[*written->mark] = true;
    habits->whole = habits->whole || !written->mark;
    habits->large = habits->large || (!written->doubtful && written->value >= 100);
  }
}

std::optional<bool> TypedNumbers::groups_thousands(size_t column, size_t mark,
                                                   std::string_view cell) const {
  const Habits& own = columns_[column];
  const size_t other = 1 - mark;
  if (own.decimal[mark]) return false;
  if (own.decimal[other]) return own.large ? std::nullopt : std::optional(false);
  if (table_.decimal[mark] != table_.decimal[other]) {
    // A column in which every number has three places is only formatted so.
    return table_.decimal[other] && (own.whole || cell.ends_with("000"));
  }
  const bool plain_point = mark == 0 && separator_ != ';' && !table_.doubtful[1];
  return own.large && !plain_point ? std::nullopt : std::optional(false);
}

double TypedNumbers::read(size_t column, std::string_view cell, std::string_view heading) const {
  const std::optional<Written> written = read_written(cell);
  if (!written) {
    throw BadInput(fmt::format("{} in column {} is not a number", in_quotes(cell), heading));
  }
  if (!written->doubtful) return written->value;
  const std::optional<bool> groups = groups_thousands(column, written->mark.value_or(0), cell);
  const double thousands = std::round(written->value * 1000);
  if (groups) return *groups ? thousands : written->value;
  throw BadInput(fmt::format("{} in column {} may be {} or {}; write one of those", in_quotes(cell),
                             heading, thousands, fmt::format("{:.4f}", written->value)));
}

}  // namespace mwcdr
