// The user's file of two-line elements, read once for all steps. Errors are BadInput.
#pragma once

#include <mwcdr/context.hpp>
#include <mwcdr/elements.hpp>

namespace mwcdr::navigation {

// Elements further than this from the data are not used, unless the user says otherwise.
inline constexpr double kElementDays = 7;

// "" if no set was left out.
std::string describe_lost_sets(const orbit::ElementFile& file);
// A platform's sets in a file of two-line elements; none if it has none.
std::span<const orbit::Elements> elements_of(const Context& context, const std::string& path,
                                             const std::string& platform);

}  // namespace mwcdr::navigation
