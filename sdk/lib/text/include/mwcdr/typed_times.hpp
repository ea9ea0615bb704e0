// Days and instants in the cells of a typed table.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/table.hpp>

namespace mwcdr {

// A cell such as 2011-06-21, 2011/06/21 20:50 or 2011-06-21T20:50:36.9Z, as the span that it
// stands for: a whole day, or an instant. It is in UTC unless it ends in an offset.
Period read_moment(const Table& table, size_t row, std::string_view column);

}  // namespace mwcdr
