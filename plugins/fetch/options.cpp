// Declares and checks the options of a source.
#include "options.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::fetch {
namespace {

constexpr const char* kBuiltInSources = "nnja gfs fcdr published";

std::string source_file(const Context& context) {
  const std::string source = context.text("source");
  if (source.find('/') != std::string::npos || lower(source).ends_with(".toml"))
    return std::filesystem::absolute(source);
  const std::string name = "sources/" + lower(source) + ".toml";
  if (context.has_data(name)) return context.find_data(name).path;
  const std::string offer = join(split(kBuiltInSources)) + ", or a file of your own";
  if (source.empty()) throw UsageError("name a source: " + offer);
  throw UsageError(fmt::format("no plugin folder has data/{}{}; the sources are {}", name,
                               suggestion(source, split(kBuiltInSources)), offer));
}

// A bare year stands for `month_of_year` in it.
std::optional<int> month_option(const Context& context, const char* option, int month_of_year) {
  const std::string text(trim(plain_marks(context.text(option))));
  if (text.empty()) return std::nullopt;
  const std::optional<int> month =
      parse_month(text.size() == 4 ? fmt::format("{}-{}", text, month_of_year) : text);
  if (month) return month;
  throw UsageError(fmt::format("--{} takes a month like 2015-01, not {}", option, in_quotes(text)));
}

double number_within(const Context& context, const char* option, double least, double most) {
  const double value = context.number(option);
  if (value >= least && value <= most) return value;
  throw UsageError(fmt::format("--{} takes {} to {}, not {}", option, least, most, value));
}

}  // namespace

std::vector<Option> source_options() {
  return {
      {"source", MWCDR_OPTION_TEXT, "", "nnja, gfs, fcdr, published, or a .toml file of your own"},
      {"from", MWCDR_OPTION_TEXT, "", "the first month, such as 1979-01; else the archive's first"},
      {"to", MWCDR_OPTION_TEXT, "", "the last month; else the present one"},
      {"instrument", MWCDR_OPTION_TEXT, "",
       "a list, such as AMSU-A,MHS or for published RSS,STAR; or all. For nnja, MSU and "
       "AMSU-A by default"},
      {"endpoint", MWCDR_OPTION_TEXT, "",
       "send every request to this mirror, and none elsewhere; else MWCDR_ENDPOINT"},
      {"proxy", MWCDR_OPTION_TEXT, "",
       "the proxy to use; else that of https_proxy, unless there is an endpoint"},
      {"connections", MWCDR_OPTION_INTEGER, "4", "requests at once"},
      {"retries", MWCDR_OPTION_INTEGER, "6", "further tries after a fault that may pass"},
      {"retry-wait", MWCDR_OPTION_NUMBER, "1",
       "the longest wait before the first of them; it doubles, up to 20 times as long", "s"},
      {"timeout", MWCDR_OPTION_INTEGER, "60", "the silence after which a request has failed", "s"},
  };
}

std::vector<Collection> chosen_collections(const Context& context) try {
  return choose_collections(read_source(source_file(context)), context.text("instrument"));
} catch (const BadInput& error) {
  throw UsageError(error.what());
}

std::string implied_parameters(const Context& context) try {
  return read_implied(source_file(context));
} catch (const BadInput& error) {
  throw UsageError(error.what());
}

TimeSpan chosen_months(const Context& context) {
  TimeSpan months;
  if (const auto first = month_option(context, "from", 1)) months.start = start_of_month(*first);
  if (const auto last = month_option(context, "to", 12)) months.end = start_of_month(*last + 1);
  if (months.start >= months.end) throw UsageError("--to is before --from");
  return months;
}

NetworkSettings chosen_network(const Context& context) {
  std::string endpoint = context.text("endpoint");
  const char* usual_endpoint = std::getenv("MWCDR_ENDPOINT");
  if (endpoint.empty() && usual_endpoint != nullptr) endpoint = usual_endpoint;
  return {.endpoint = endpoint,
          .proxy = context.text("proxy"),
          .connections = static_cast<int>(number_within(context, "connections", 1, 64)),
          .retries = static_cast<int>(number_within(context, "retries", 0, 1000)),
          .retry_wait = number_within(context, "retry-wait", 0, 3600),
          .timeout = static_cast<int>(number_within(context, "timeout", 1, 86400)),
          .stop_if_cancelled = [context] { context.stop_if_cancelled(); }};
}

}  // namespace mwcdr::fetch
