#include "read/dates.hpp"

#include <cmath>
#include <mwcdr/text.hpp>

namespace mwcdr::analyse {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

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

WrittenDate from_digits(const std::string& digits) {
  if (digits.size() == 4) return {whole(digits)};
  if ((digits.size() != 6 && digits.size() != 8) || digits.substr(4, 2) == "00") return {0};
  return {whole(digits.substr(0, 4)), whole(digits.substr(4, 2))};
}

WrittenDate from_numbers(const std::vector<std::string>& numbers) {
  if (numbers.size() == 1) return from_digits(numbers[0]);
  const int first = whole(numbers[0]);
  const int second = whole(numbers[1]);
  if (first == 0 || second == 0) return {0};
  if (numbers[0].size() == 4) return {first, second};
  if (numbers.size() == 2) return {second, first};
  if (std::max(first, second) > 31 || std::min(first, second) > 12) return {0};
  return {full_year(numbers[2]), first, second};
}

WrittenDate read_date(std::string text) {
  if (text.size() > 5 && (text[4] == '.' || text[4] == ',')) {
    std::string decimal = text;
    decimal[4] = '.';
    if (const std::optional<double> year = parse_number(decimal);
        year && *year > 0 && *year < 1e4) {
      // The margin takes in the start of a month that was rounded down, such as 1979.08.
      const int month = static_cast<int>(*year * 12 + 0.07);
      return {month / 12, month % 12 + 1};
    }
  }
  if (text.find('.') != std::string::npos && parse_number(text) && !text.starts_with('0'))
    return {0};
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
  if (named == 0) return from_numbers(numbers);
  return {full_year(numbers[0].size() == 4 ? numbers[0] : numbers.back()), named};
}

}  // namespace

std::optional<WrittenDate> parse_date(std::string_view text) {
  if (text.size() < 4 || text.size() > 40) return std::nullopt;
  if (text.starts_with("0.")) return std::nullopt;
  const WrittenDate date = read_date(lower(text));
  if (date.year < 1800 || date.year > 2200 || (date.month > 12 && date.other == 0))
    return std::nullopt;
  return date;
}

int parse_month_of_year(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  const std::optional<double> number = parse_number(text);
  if (!number) return month_named(lower(text));
  return *number >= 1 && *number <= 12 && *number == std::floor(*number) ? static_cast<int>(*number)
                                                                         : 0;
}

}  // namespace mwcdr::analyse
