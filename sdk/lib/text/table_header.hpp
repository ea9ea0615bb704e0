// Finding and checking the header of a Table.
#pragma once

#include <mwcdr/table.hpp>
#include <mwcdr/typed_rows.hpp>

namespace mwcdr {

// The place of a column among some headings, as Table::find has it.
std::optional<size_t> find_heading(const std::vector<std::string>& headings, std::string_view name);

struct HeaderPlace {
  char separator;
  size_t row;
};
// In a decoded text.
HeaderPlace find_header(std::string_view text, const Headings& headings);
// Throws BadInput, starting with the line, for what would make a column or a row be passed over.
void check_header(const TypedRows& rows, size_t header, const Headings& headings);

}  // namespace mwcdr
