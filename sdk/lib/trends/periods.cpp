// Reads the options that choose the months of a trend and its base period.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/series.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr {
namespace {

// A bare year stands for its month `month_of_year`.
std::optional<int> month_or_year(const std::string& text, int month_of_year) {
  return parse_month(text.size() == 4 ? fmt::format("{}-{}", text, month_of_year) : text);
}

int month_option(const Context& context, const char* option, int month_of_year, int fallback) {
  const std::string text(trim(context.text(option)));
  if (text.empty()) return fallback;
  if (const std::optional<int> month = month_or_year(text, month_of_year)) return *month;
  throw UsageError(
      fmt::format("{}: \"{}\" is not a month such as 1979-01, or a year", option, text));
}

}  // namespace

std::string Months::text() const { return format_month(first) + " to " + format_month(last); }

Months chosen_months(const Context& context) {
  const Months months{month_option(context, "from", 1, Months().first),
                      month_option(context, "to", 12, Months().last)};
  if (months.empty()) throw UsageError("from is later than to");
  return months;
}

std::optional<Months> chosen_base(const Context& context, Months fitted) {
  const std::string text = context.text("base");
  if (text.empty()) return std::nullopt;
  if (same_name(text, "fitted")) return fitted;
  const Names years = split(text, "-:, \u2013");
  if (years.size() == 2 && years[0].size() == 4 && years[1].size() == 4) {
    const std::optional<int> first = month_or_year(years[0], 1);
    const std::optional<int> last = month_or_year(years[1], 12);
    if (first && last && *first < *last) return Months{*first, *last};
  }
  throw UsageError(
      fmt::format("base: \"{}\" is neither years such as 1979-1998 nor \"fitted\"", text));
}

}  // namespace mwcdr
