// What the navigation steps read from the user's files. Errors are BadInput.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/elements.hpp>
#include <mwcdr/platform_column.hpp>

namespace mwcdr::orbit {

// Elements further than this from the data are not used, unless the user says otherwise.
inline constexpr double kElementDays = 7;

// A cell such as 2011-06-21, 2011/06/21 20:50 or 2011-06-21T20:50:36.9Z, as the span that it
// stands for: a whole day, or an instant. It is in UTC unless it ends in an offset.
Period read_moment(const Table& table, size_t row, std::string_view column);

// "" if no set was left out.
std::string describe_lost_sets(const ElementFile& file);
// A platform's sets in a file of two-line elements; none if it has none.
std::span<const Elements> elements_of(const Context& context, const std::string& path,
                                      const std::string& platform);

}  // namespace mwcdr::orbit
