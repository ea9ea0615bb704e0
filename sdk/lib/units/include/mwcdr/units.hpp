// Conversion between units, by UDUNITS. Calls take the host's "udunits" lock.
#pragma once

#include <optional>
#include <string>

namespace mwcdr {

struct UnitConversion {
  double factor = 1;
  double offset = 0;

  double operator()(double value) const { return value * factor + offset; }
  bool changes_values() const { return factor != 1 || offset != 0; }
};

// Nothing if either unit is unknown, or if they measure different things. It also knows spellings
// that data centres use and UDUNITS does not, such as "degrees K", "mb" and "(0 - 1)".
std::optional<UnitConversion> find_conversion(const std::string& from, const std::string& to);

}  // namespace mwcdr
