// Where the header, the data and the dates of a dated table are, judged by its first rows.
#pragma once

#include <mwcdr/dataset.hpp>
#include <optional>

namespace mwcdr::published {

// Rows are those of TypedRows.
struct DatedLayout {
  char separator;
  std::optional<size_t> header;
  size_t first_row;
  size_t date_column;
  Names columns;
};

// In a decoded text. Throws NotMyFormat if it has no dated rows.
DatedLayout find_dated_layout(std::string_view text);

// The column whose name, less any unit, is one of these blank-separated words; or failing that,
// whose name starts with one.
std::optional<size_t> find_titled(const Names& columns, std::string_view words);
// That column, and those that fit just as well.
std::vector<size_t> find_all_titled(const Names& columns, std::string_view words);

}  // namespace mwcdr::published
