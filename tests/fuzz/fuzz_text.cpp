// The parsers of text, for the fuzzer.
// sources: sdk/lib/text/*.cpp sdk/lib/calendar/*.cpp sdk/lib/orbit/*.cpp
// sources: plugins/published/dated_*.cpp plugins/published/measurements.cpp
// sources: plugins/published/series_table.cpp plugins/published/uah_text.cpp
// flags: -DTOML_HEADER_ONLY=0 -DTOML_SHARED_LIB=1 -ltomlplusplus
#include <mwcdr/calendar.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/sgp4.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>

#include "../../plugins/published/series_table.hpp"
#include "../../plugins/published/uah_text.hpp"
#include "fuzz.hpp"

namespace mwcdr::fuzz {
namespace {

using Bytes = std::span<const uint8_t>;

// Whatever a name is, it must come back from a table as it went in.
void run_rows(Bytes bytes) {
  const std::string text = decode_text(as_characters(bytes));
  const TypedRows rows(text, kSeparators[bytes.size() % kSeparators.size()]);
  for (size_t row = 0; row < rows.size(); ++row) rows.same_cells(row, 0);
  const std::string name(trim(printable(decode_text(printable(text)))));
  const TypedRows back(csv_text(text) + ",x\n", ',');
  if (back.size() != 1 || back.is_comment(0) || back.cells(0) != Names{name, "x"}) {
    throw Error("a name did not come back");
  }
}

// The cells of all kinds of table, orbit tables included, are read by these.
void run_table(Bytes bytes) {
  const Table table = bytes.size() % 2 == 0
                          ? Table(as_characters(bytes), "t")
                          : Table(as_characters(bytes), "t", {"platform time", "month x"});
  for (size_t row = 0; row < table.rows(); ++row) {
    if (table.has(row, "x")) table.whole_number(row, "x", -9999, 9999);
    if (table.has(row, "month")) table.month(row, "month");
    if (table.has(row, "time")) table.date(row, "time");
  }
}

void run_cells(Bytes bytes) {
  const std::string_view cell = as_characters(bytes);
  typed_date(cell);
  typed_time_of_day(cell);
  typed_month_of_year(cell);
  parse_month(cell);
  // A plain number must be the same number in a table.
  const std::optional<double> plain = parse_number(cell);
  const std::optional<double> typed = typed_number(cell);
  if (plain && typed && *plain != *typed) throw Error("a number was misread");
}

void run_series(Bytes bytes) {
  published::monthly_rows(published::DatedTable(as_characters(bytes), ""));
}

// A map has 52 kB, so the input is the start of one. One in 256 is made up to a whole map.
void run_uah(Bytes bytes) {
  static const std::string filler = join(Names(16, "   12"), "") + "\n";
  std::string text(as_characters(bytes));
  published::looks_like_uah_maps(text);
  if (std::hash<std::string>()(text) % 256 == 0) {
    for (auto line = std::count(text.begin(), text.end(), '\n'); line < 649; ++line) {
      text += filler;
    }
  }
  published::parse_uah_maps(text);
}

void run_toml(Bytes bytes) { Settings::parse(as_characters(bytes), "t"); }

void run_elements(Bytes bytes) {
  for (const auto& [number, sets] : orbit::parse_elements(as_characters(bytes)).satellites) {
    const orbit::Elements& set = orbit::nearest_elements(sets, 1e9);
    orbit::Sgp4(set).node_near(set.epoch + 5e5);
  }
}

const Offer kTextParsers({{"rows", run_rows},
                          {"table", run_table},
                          {"cells", run_cells},
                          {"series", run_series},
                          {"uah", run_uah},
                          {"toml", run_toml},
                          {"elements", run_elements}});

}  // namespace
}  // namespace mwcdr::fuzz
