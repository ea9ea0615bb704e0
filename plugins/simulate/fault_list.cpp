// Lists the faults and sudden warmings that a dirty run really flew.
#include <cmath>
#include <mwcdr/calendar.hpp>

#include "faults.hpp"
#include "schedule.hpp"
#include "truth.hpp"
#include "weather.hpp"

namespace mwcdr::simulate {
namespace {

struct FlownFault {
  Fault fault;  // cut to the files that it touched
  int32_t scans;
};

// A fault counts in the files that were made, and a gap in those that would have been.
void add_flown(const Context& context, const Mission& mission, Faults faults,
               std::vector<FlownFault>& flown) {
  const Schedule schedule(context);
  const Instrument& instrument = find_instrument(context, mission.instrument);
  std::erase_if(
      faults, [&](const Fault& fault) { return !fault.is_of(mission.platform, instrument.name); });
  std::vector<std::pair<Period, bool>> files;
  for (const int month : mission.months) {
    for (const Period& file : schedule.files(mission.platform, instrument, month))
      files.emplace_back(file, is_removed(faults, file));
  }
  for (const Fault& fault : faults) {
    FlownFault row{fault, 0};
    for (const auto& [file, removed] : files) {
      if (!fault.meets(file) || removed != fault.removes_files()) continue;
      const Period part{std::max(file.start, fault.period.start),
                        std::min(std::ceil(file.end), fault.period.end)};
      const size_t scans = schedule.scans(instrument, {part.start, part.end - 0.01}).count;
      if (scans == 0) continue;
      row.fault.period = {row.scans == 0 ? part.start : row.fault.period.start, part.end};
      row.scans += static_cast<int32_t>(scans);
    }
    if (row.scans == 0) continue;
    row.fault.instrument = instrument.name;
    row.fault.size = fault.size_at(row.fault.period.start);
    row.fault.end_size = fault.size_at(row.fault.period.end);
    flown.push_back(row);
  }
}

Dataset truth_table(const std::string& name) {
  Dataset table("table");
  table.set_file_name("truth/" + name + ".nc");
  mark_simulated(table);
  return table;
}

}  // namespace

Dataset fault_list(const Context& context, const std::vector<Mission>& missions) {
  const Faults faults = planned_faults(context);
  std::vector<FlownFault> flown;
  for (const Mission& mission : missions) add_flown(context, mission, faults, flown);
  std::ranges::stable_sort(flown, {}, [](const FlownFault& row) { return row.fault.period.start; });

  Dataset list = truth_table("faults");
  const auto add_words = [&](const char* name, const auto& word) {
    Names words;
    for (const FlownFault& row : flown) words.push_back(word(row.fault));
    list.add_texts(name, "fault", words);
  };
  add_words("kind", [](const Fault& fault) { return fault.kind; });
  add_words("form", [](const Fault& fault) { return form_names()[static_cast<int>(fault.form)]; });
  add_words("platform", [](const Fault& fault) { return fault.platform; });
  add_words("instrument", [](const Fault& fault) { return fault.instrument; });
  const auto channel = list.add<int32_t>("channel", {"fault"}, "1", "0 for all");
  const auto start = list.add<double>("start", {"fault"}, kTimeUnits, "start of the fault");
  const auto end = list.add<double>("end", {"fault"}, kTimeUnits, "first time after the fault");
  const auto size =
      list.add<double>("size", {"fault"}, "", "at the start: K, km of height or degrees of roll");
  const auto end_size = list.add<double>("end_size", {"fault"}, "", "the same at the end");
  const auto scans = list.add<int32_t>("scans", {"fault"}, "1", "scans spoilt or lost");
  for (size_t i = 0; i < flown.size(); ++i) {
    const Fault& fault = flown[i].fault;
    channel[i] = fault.channel;
    start[i] = fault.period.start;
    end[i] = fault.period.end;
    size[i] = fault.size;
    end_size[i] = fault.end_size;
    scans[i] = flown[i].scans;
  }
  return list;
}

Dataset warming_list(const Context& context) {
  const auto [from, to] = chosen_period(context);
  const ZonalWeather weather(context);
  std::vector<SuddenWarming> warmings;
  for (int year = from / 12 - 1; year <= to / 12; ++year) {
    for (const SuddenWarming& warming : weather.warmings(year)) {
      // One lasts for about two months.
      if (month_of(warming.start) >= from - 2 && month_of(warming.start) <= to)
        warmings.push_back(warming);
    }
  }
  Dataset list = truth_table("warmings");
  list.set_dimension("warming", warmings.size());
  const auto start = list.add<double>("start", {"warming"}, kTimeUnits, "start of the warming");
  const auto peak = list.add<double>("peak", {"warming"}, "K", "peak at the pole, above 70 hPa");
  const auto pole = list.add<int32_t>("pole", {"warming"}, "1", "1 north, -1 south");
  for (size_t i = 0; i < warmings.size(); ++i) {
    start[i] = warmings[i].start;
    peak[i] = warmings[i].peak;
    pole[i] = warmings[i].pole;
  }
  return list;
}

}  // namespace mwcdr::simulate
