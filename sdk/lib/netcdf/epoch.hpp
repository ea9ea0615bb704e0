// The date in a time unit.
#pragma once

#include <optional>
#include <string_view>

namespace mwcdr {

struct Epoch {
  int year = 0;
  int month = 1;
  int day = 1;
  double seconds = 0;  // since midnight UTC, which a time zone may put outside the day
};

// In lower case: "1970", "1970-1-1", "19700101", "1970-01-01t00:00:00z" or
// "1970-01-01 00:00:00.0 +01:00". Nothing for any other text.
std::optional<Epoch> parse_epoch(std::string_view text);

}  // namespace mwcdr
