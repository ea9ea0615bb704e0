// The parsers behind the reader of fields, for the fuzzer.
// sources: sdk/lib/calendar/*.cpp sdk/lib/text/text.cpp sdk/lib/units/units.cpp
// sources: sdk/lib/netcdf/cf_time.cpp sdk/lib/netcdf/epoch.cpp sdk/lib/netcdf/classic_header.cpp
// sources: sdk/lib/fields/grib_frames.cpp
// flags: -ludunits2
#include <cmath>
#include <mwcdr/cf_time.hpp>
#include <mwcdr/text.hpp>
#include <sstream>

#include "../../sdk/lib/fields/grib_frames.hpp"
#include "../../sdk/lib/netcdf/classic_header.hpp"
#include "fuzz.hpp"

namespace mwcdr::fuzz {
namespace {

void run_classic_header(std::span<const uint8_t> bytes) {
  std::istringstream file{std::string(as_characters(bytes))};
  check_classic_size(file, bytes.size());
}

void run_grib_frames(std::span<const uint8_t> bytes) {
  std::istringstream file{std::string(as_characters(bytes))};
  for (const GribFrame& frame : find_grib_frames(file, bytes.size())) {
    const std::vector<uint8_t> message = read_grib_message(file, frame, true);
    std::istringstream alone{std::string(as_characters(message))};
    try {
      if (find_grib_frames(alone, message.size()).size() == 1) continue;
    } catch (const BadInput&) {
    }
    throw Error("a field does not make a message of its own");
  }
}

// Lines of units, calendar and value; with more, the lengths of the months and the leap year.
void run_cf_time(std::span<const uint8_t> bytes) {
  const Names lines = split(as_characters(bytes), "\n");
  if (lines.size() < 3) return;
  CfCalendar calendar{lines[1]};
  if (lines.size() > 4) {
    for (const std::string& word : split(lines[3]))
      calendar.month_lengths.push_back(parse_number(word).value_or(kMissing));
    calendar.leap_year = parse_number(lines[4]).value_or(kMissing);
  }
  const CfTime time = CfClock(lines[0], calendar).at(parse_number(lines[2]).value_or(kMissing));
  if (time.time_of_day < 0 || time.time_of_day > 86400 || std::isinf(time.seconds))
    throw Error("an impossible time");
}

const Offer kFieldParsers({{"classic", run_classic_header},
                           {"grib", run_grib_frames},
                           {"cf-time", run_cf_time}});

}  // namespace
}  // namespace mwcdr::fuzz
