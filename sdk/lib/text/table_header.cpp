// Finds the row of headings, matches them loosely, and refuses one that looks like a slip.
#include "table_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mwcdr/error.hpp>
#include <mwcdr/text.hpp>

#include "letters.hpp"

namespace mwcdr {
namespace {

using Names = std::vector<std::string>;

// Its letters and digits in lower case, without the "s" of a plural.
std::string key_of(std::string_view heading) {
  std::string key = lower(heading);
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  if (key.size() > 3 && key.ends_with('s')) key.pop_back();
  return key;
}

bool stands_for(std::string_view heading, const std::string& key) {
  return !key.empty() &&
         (key_of(heading) == key || key_of(heading.substr(0, heading.find_first_of("(["))) == key);
}

size_t count_headings(const TypedRows& rows, size_t row, const Names& keys) {
  size_t count = 0;
  for (size_t column = 0; column < rows.width(row); ++column) {
    const std::string_view cell = rows.cell(row, column);
    if (cell.empty() || is_digit(cell[0])) continue;
    const std::string whole = key_of(cell);
    const std::string bare = key_of(cell.substr(0, cell.find_first_of("([")));
    const auto matches = [&](const std::string& key) { return key == whole || key == bare; };
    count += std::any_of(keys.begin(), keys.end(), matches) ? 1 : 0;
  }
  return count;
}

size_t filled_cells(const TypedRows& rows, size_t row) {
  size_t count = 0;
  for (size_t column = 0; column < rows.width(row); ++column) {
    count += rows.cell(row, column).empty() ? 0 : 1;
  }
  return count;
}

// The first row with two filled cells that is as wide as most, if most rows have several cells.
std::optional<size_t> header_by_width(const TypedRows& rows) {
  std::map<size_t, size_t> counts;
  size_t all = 0;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (rows.is_comment(row)) continue;
    ++all;
    if (filled_cells(rows, row) > 1) ++counts[rows.width(row)];
  }
  size_t several = 0;
  std::pair<size_t, size_t> usual{0, 0};  // count and width
  for (const auto& [width, count] : counts) {
    several += count;
    usual = std::max(usual, {count, width});
  }
  if (2 * several <= all) return std::nullopt;
  size_t row = 0;
  while (rows.is_comment(row) || rows.width(row) < usual.second || filled_cells(rows, row) < 2)
    ++row;
  return row;
}

HeaderPlace guess_header(std::string_view text) {
  for (const char separator : kSeparators) {
    if (text.find(separator) == kNowhere) continue;
    if (const auto row = header_by_width(TypedRows::sample(text, separator)))
      return {separator, *row};
  }
  const TypedRows rows = TypedRows::sample(text, ',');
  for (const size_t least : {2, 1}) {
    for (size_t row = 0; row < rows.size(); ++row) {
      if (!rows.is_comment(row) && filled_cells(rows, row) >= least) return {',', row};
    }
  }
  throw BadInput("the table is empty");
}

// One letter is wrong, missing or extra, or two neighbours are swapped.
bool is_one_edit_away(std::string_view typed, std::string_view meant) {
  while (!typed.empty() && !meant.empty() && typed.front() == meant.front()) {
    typed.remove_prefix(1);
    meant.remove_prefix(1);
  }
  while (!typed.empty() && !meant.empty() && typed.back() == meant.back()) {
    typed.remove_suffix(1);
    meant.remove_suffix(1);
  }
  if (typed.size() <= 1 && meant.size() <= 1) return true;
  return typed.size() == 2 && meant.size() == 2 && typed[0] == meant[1] && typed[1] == meant[0];
}

// A misspelling, the name cut short, or the name as in "channel no.".
bool is_slip(const std::string& heading, const std::string& name) {
  const std::string typed = key_of(heading);
  const std::string meant = key_of(name);
  if (std::min(typed.size(), meant.size()) < 2) return false;
  static const Names endings = split("no nr num number id name");
  return is_one_edit_away(typed, meant) || meant.starts_with(typed) ||
         std::ranges::any_of(endings, [&](const std::string& end) { return typed == meant + end; });
}

void check_other_heading(const Names& typed, size_t column, const Headings& headings) {
  static const Names harmless = split("note comment reason remark source id index no row unnamed0");
  const std::string& heading = typed[column];
  if (key_of(heading).empty() || find_heading(harmless, heading)) return;
  for (const std::string& name : split(headings.optional)) {
    if (find_heading(typed, name) || !is_slip(heading, name)) continue;
    throw BadInput(
        fmt::format("unknown column {} (did you mean \"{}\"?)", in_quotes(heading), name));
  }
  if (!headings.no_others) return;
  throw BadInput(
      fmt::format("unknown column {}; the columns are {}", in_quotes(heading),
                  join(split(fmt::format("{} {}", headings.needed, headings.optional)))));
}

void check_headings(const Names& typed, const Headings& headings) {
  const Names needed = split(headings.needed);
  for (const std::string& name : needed) {
    if (find_heading(typed, name)) continue;
    throw BadInput(fmt::format("no column \"{}\" among {}", name, in_quotes(join(typed), 200)));
  }
  std::vector<bool> known(typed.size());
  for (const std::string& name : split(fmt::format("{} {}", headings.needed, headings.optional))) {
    const std::string key = key_of(name);
    size_t count = 0;
    for (size_t column = 0; column < typed.size(); ++column) {
      if (!stands_for(typed[column], key)) continue;
      known[column] = true;
      if (++count > 1) throw BadInput(fmt::format("the column \"{}\" is there twice", name));
    }
  }
  for (size_t column = 0; column < typed.size(); ++column) {
    if (!known[column]) check_other_heading(typed, column, headings);
  }
}

// Sorting a sheet can put rows above its header, where they would pass for titles.
bool looks_like_row(const TypedRows& rows, size_t row, size_t header) {
  if (rows.is_comment(row) || rows.separator() == ' ' || rows.width(row) > rows.width(header) ||
      filled_cells(rows, row) < 3) {
    return false;
  }
  const Names cells = rows.cells(row);
  return std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
           return !cell.empty() && (typed_date(cell) || typed_number(cell));
         }) >= 2;
}

}  // namespace

std::optional<size_t> find_heading(const Names& headings, std::string_view name) {
  for (size_t i = 0; i < headings.size(); ++i) {
    if (same_name(headings[i], name)) return i;
  }
  const std::string key = key_of(name);
  for (size_t i = 0; i < headings.size(); ++i) {
    if (stands_for(headings[i], key)) return i;
  }
  return std::nullopt;
}

HeaderPlace find_header(std::string_view text, const Headings& headings) {
  Names keys = split(fmt::format("{} {}", headings.needed, headings.optional));
  for (std::string& key : keys) key = key_of(key);
  HeaderPlace best{};
  std::pair<bool, size_t> best_rank{false, 0};
  for (const char separator : kSeparators) {
    if (keys.empty() || text.find(separator) == std::string_view::npos) continue;
    const TypedRows rows = TypedRows::sample(text, separator);
    for (size_t row = 0; row < rows.size(); ++row) {
      const size_t found = count_headings(rows, row, keys);
      // A comment or a sentence may name the columns too, so those serve only as the last resort.
      const bool is_prose =
          rows.is_comment(row) || (separator == ' ' && 2 * found < rows.width(row));
      if (found < 2 || std::pair(!is_prose, found) <= best_rank) continue;
      best_rank = {!is_prose, found};
      best = {separator, row};
    }
  }
  return best_rank.second > 0 ? best : guess_header(text);
}

void check_header(const TypedRows& rows, size_t header, const Headings& headings) {
  if (headings.needed.empty()) return;
  try {
    check_headings(rows.cells(header), headings);
  } catch (const BadInput& error) {
    throw BadInput(fmt::format("line {}: {}", rows.line(header), error.what()));
  }
  for (size_t row = 0; row < header; ++row) {
    if (!looks_like_row(rows, row, header)) continue;
    throw BadInput(
        fmt::format("line {}: a row lies above the header on line {}; put # before a title",
                    rows.line(row), rows.line(header)));
  }
}

}  // namespace mwcdr
