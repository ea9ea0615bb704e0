// Reads the faults that every seed has, and chooses among the kinds.
#include "faults.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/platform_column.hpp>
#include <mwcdr/text.hpp>

#include "fleet.hpp"

namespace mwcdr::simulate {
namespace {

using Service = std::map<std::string, std::vector<Period>>;

// From the start of the first day to the end of the last, which may be left open.
Period days_of(const Table& table, size_t row) {
  const auto midnight = [&](const char* column) {
    const TypedDate date = table.date(row, column);
    return time_of(date.year, date.month, date.day);
  };
  const Period period{midnight("first"),
                      table.has(row, "last") ? midnight("last") + kSecondsPerDay : HUGE_VAL};
  if (period.end <= period.start) table.refuse(row, "last", "a day from the first on");
  return period;
}

const Service& find_service(const Context& context) {
  return context.table("simulate/service.csv", [&](const std::string& path) {
    const Table table = Table::read_with(path, {"platform first last"});
    PlatformColumn platforms;
    Service service;
    for (size_t row = 0; row < table.rows(); ++row) {
      std::vector<Period>& spells = service[platforms.listed(context, table, row)];
      const Period spell = days_of(table, row);
      if (!spells.empty() && spell.start < spells.back().end)
        table.refuse(row, "first", "a day after the platform's row before");
      spells.push_back(spell);
    }
    return service;
  });
}

void add_time_out_of_service(const Context& context, Faults& faults) {
  for (const auto& [platform, spells] : find_service(context)) {
    double since = -HUGE_VAL;
    for (const Period& spell : spells) {
      faults.push_back({"gaps", Form::kOutOfService, platform, "", 0, {since, spell.start}});
      since = spell.end;
    }
    faults.push_back({"gaps", Form::kOutOfService, platform, "", 0, {since, HUGE_VAL}});
  }
}

Faults read_faults(const Context& context, const std::string& path) {
  const Table table =
      Table::read_with(path, {"kind form platform instrument channel first last size end_size"});
  PlatformColumn platforms;
  Faults faults;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Instrument& instrument = find_instrument(context, table.text(row, "instrument"));
    Fault fault{kind_names()[table.choice(row, "kind", kind_names())],
                static_cast<Form>(table.choice(row, "form", form_names())),
                platforms.listed(context, table, row),
                instrument.name,
                table.has(row, "channel") ? table.whole_number(row, "channel", 1, 99) : 0,
                days_of(table, row),
                table.number_within(row, "size", -100, 100)};
    if (fault.channel != 0) check_channel(instrument, fault.channel, table.where(row));
    fault.end_size =
        table.has(row, "end_size") ? table.number_within(row, "end_size", -100, 100) : fault.size;
    if (std::isinf(fault.period.end) && (fault.end_size != fault.size || fault.form == Form::kRoll))
      table.refuse(row, "last", "a day, which a size that changes needs");
    faults.push_back(fault);
  }
  return faults;
}

// Three waves, of about one, two and a half and six years, in straight pieces of a month.
void add_wandering(const Fault& whole, Key key, Faults& faults) {
  const auto at = [&](double time) {
    double sum = 0;
    for (const int months : {11, 30, 72}) {
      const Key wave = key.with(months);
      const double years = months / 12.0 * wave.with("length").between(0.7, 1.3);
      sum += std::sin(2 * kPi * (time / (years * kDaysPerYear * kSecondsPerDay) + wave.uniform()));
    }
    return whole.size * std::sqrt(2.0 / 3) * sum;
  };
  for (int month = month_of(whole.period.start); start_of_month(month) < whole.period.end;
       ++month) {
    Fault& piece = faults.emplace_back(whole);
    piece.period = {std::max(start_of_month(month), whole.period.start),
                    std::min(start_of_month(month + 1), whole.period.end)};
    piece.size = at(piece.period.start);
    piece.end_size = at(piece.period.end);
  }
}

bool has(const Names& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

const Names& form_names() {
  static const Names names =
      split("offset noise scrambled dead gap out_of_service height height_cos height_sin roll");
  return names;
}

const Names& kind_names() {
  static const Names names = split("orbits channels gaps months heights roll drifts");
  return names;
}

bool is_dirty(const Context& context) {
  return context.flag("dirty") || !context.text("faults").empty();
}

Names chosen_kinds(const Context& context) {
  if (!is_dirty(context)) return {};
  Names kinds = split(lower(context.text("faults")), "+, ");
  if (kinds.empty() || kinds == Names{"all"}) return kind_names();
  if (kinds == Names{"none"}) return {};
  for (const std::string& kind : kinds) {
    if (has(kind_names(), kind)) continue;
    throw UsageError(fmt::format("faults takes all, none, or some of {}; not {}{}",
                                 join(kind_names()), in_quotes(kind),
                                 suggestion(kind, kind_names())));
  }
  return kinds;
}

Faults planned_faults(const Context& context) {
  const Names kinds = chosen_kinds(context);
  if (kinds.empty()) return {};
  const Faults& listed = context.table(
      "simulate/faults.csv", [&](const std::string& path) { return read_faults(context, path); });
  Faults faults;
  for (const Fault& fault : listed) {
    if (fault.form == Form::kRoll) {
      add_wandering(fault, seed_of(context).with("wandering").with(fault.platform), faults);
    } else {
      faults.push_back(fault);
    }
  }
  add_time_out_of_service(context, faults);
  add_seeded_faults(context, faults);
  std::erase_if(faults, [&](const Fault& fault) { return !has(kinds, fault.kind); });
  return faults;
}

std::vector<Period> service_of(const Context& context, const std::string& platform) {
  if (!has(chosen_kinds(context), "gaps")) return {};
  const Service& service = find_service(context);
  return service.contains(platform) ? service.at(platform) : std::vector<Period>();
}

}  // namespace mwcdr::simulate
