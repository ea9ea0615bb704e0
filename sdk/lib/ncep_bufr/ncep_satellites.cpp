// Sets a dump's codes and days against ncep/codes.csv and satellites.csv.
#include "ncep_satellites.hpp"

#include <fmt/core.h>

#include <mwcdr/calendar.hpp>
#include <mwcdr/instrument.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::ncep {
namespace {

struct OtherCode {
  std::string platform;  // "" if it is no satellite's
  double end = HUGE_VAL;
};

const std::map<int, OtherCode>& other_codes(const Context& context) {
  return context.table("ncep/codes.csv", [&](const std::string& path) {
    const Table table = Table::read_with(path, {"code platform last_day"});
    PlatformColumn platforms;
    std::map<int, OtherCode> codes;
    for (size_t row = 0; row < table.rows(); ++row) {
      OtherCode code{table.has(row, "platform") ? platforms.listed(context, table, row) : ""};
      if (table.has(row, "last_day")) {
        const TypedDate last = table.date(row, "last_day");
        code.end = time_of(last.year, last.month, last.day + 1);
      }
      if (!codes.emplace(table.whole_number(row, "code", 0, 1022), code).second) {
        throw BadInput(table.where(row) + ": this code comes twice");
      }
    }
    return codes;
  });
}

double launch_of(const Context& context, const std::string& platform) {
  const std::string text = platform_fact(context, platform, "launch");
  if (text.empty()) return -HUGE_VAL;
  const std::optional<TypedDate> date = typed_date(text);
  if (!date || date->day == 0 || date->either_order || date->loose) {
    throw Error(fmt::format("satellites.csv: the launch of {} is {}, not a date such as 1998-05-13",
                            platform, in_quotes(text)));
  }
  return time_of(date->year, date->month, date->day);
}

// Why a holding cannot be this platform's; "" if it can.
std::string objection(const Context& context, const Holding& holding, const std::string& platform,
                      const std::string& instrument) {
  if (platform.empty()) return fmt::format("the code {} is no sounding satellite's", holding.code);
  const Names carried = split(upper(platform_fact(context, platform, "instruments")));
  if (!carried.empty() && std::count(carried.begin(), carried.end(), instrument) == 0) {
    return fmt::format("{} has no {}", platform, instrument);
  }
  if (holding.first < launch_of(context, platform)) return platform + " was not yet launched";
  return {};
}

// Joins a satellite's days into runs, and drops the runs that are small beside the largest. Their
// dates are wrong, and would stretch the part over months. Returns the number of footprints
// dropped.
size_t drop_strays(std::vector<Holding>& days) {
  constexpr size_t kSmall = 10;
  std::sort(days.begin(), days.end(),
            [](const Holding& a, const Holding& b) { return a.first < b.first; });
  std::vector<Holding> runs;
  size_t largest = 0;
  for (const Holding& day : days) {
    if (runs.empty() || day.first > runs.back().last + kSecondsPerDay) {
      runs.push_back(day);
    } else {
      runs.back().count += day.count;
      runs.back().last = std::max(runs.back().last, day.last);
    }
    largest = std::max(largest, runs.back().count);
  }
  const auto is_large = [&](const Holding& run) { return run.count * kSmall >= largest; };
  days.assign(std::find_if(runs.begin(), runs.end(), is_large),
              std::find_if(runs.rbegin(), runs.rend(), is_large).base());
  size_t dropped = 0;
  for (const Holding& run : runs) {
    if (run.last < days.front().first || run.first > days.back().last) dropped += run.count;
  }
  return dropped;
}

// The first few, since a damaged file may have any number of reasons.
Names in_words(const std::map<std::string, size_t>& counts) {
  constexpr size_t kMost = 5;
  Names texts;
  for (const auto& [reason, count] : counts) {
    if (texts.size() == kMost) {
      texts.push_back(fmt::format("and others, for {} more reasons", counts.size() - kMost));
      break;
    }
    texts.push_back(fmt::format(
        "{} left out, since {}",
        count == 1 ? "1 footprint is" : fmt::format("{} footprints are", count), reason));
  }
  return texts;
}

}  // namespace

Attribution attribute(const Context& context, const Format& format,
                      const std::vector<Holding>& holdings) {
  const std::map<int, OtherCode>& others = other_codes(context);
  std::map<std::pair<size_t, std::string>, std::vector<Holding>> by_part;
  std::map<std::string, size_t> left_out;
  std::map<std::string, size_t> lost;
  for (const Holding& holding : holdings) {
    context.stop_if_cancelled();
    const auto other = others.find(holding.code);
    const bool is_other = other != others.end() && holding.first < other->second.end;
    const std::string platform =
        is_other ? other->second.platform
                 : platform_with(context, "wmo_id", std::to_string(holding.code));
    if (std::isnan(holding.first)) {
      lost["the time is not valid"] += holding.count;
    } else if (platform.empty() && !is_other) {
      lost[fmt::format("no satellite has the wmo_id {} in satellites.csv", holding.code)] +=
          holding.count;
    } else if (const std::string reason =
                   objection(context, holding, platform, format.types[holding.type].instrument);
               !reason.empty()) {
      left_out[reason] += holding.count;
    } else {
      by_part[{holding.type, platform}].push_back(holding);
    }
  }
  std::vector<Part> parts;
  for (auto& [key, days] : by_part) {
    if (const size_t strays = drop_strays(days)) {
      left_out["the date is far from the others of " + key.second] += strays;
    }
    parts.push_back({.platform = key.second,
                     .instrument = format.types[key.first].instrument,
                     .start = days.front().first,
                     .end = days.back().last,
                     .index = static_cast<int64_t>(key.first)});
  }
  return {parts, in_words(left_out), in_words(lost)};
}

std::map<int, std::pair<double, double>> codes_of(const Context& context, const Part& part) {
  std::map<int, std::pair<double, double>> codes;
  const std::optional<double> own = parse_number(platform_fact(context, part.platform, "wmo_id"));
  if (own && *own >= 0 && *own < 1023) codes[static_cast<int>(*own)] = {part.start, part.end};
  for (const auto& [code, other] : other_codes(context)) {
    if (other.platform == part.platform) {
      codes.try_emplace(code, part.start, std::min(part.end, std::nextafter(other.end, 0.0)));
    } else if (codes.contains(code)) {
      codes[code].first = std::max(part.start, other.end);
    }
  }
  return codes;
}

}  // namespace mwcdr::ncep
