// The MSU decoder's tables: msu/ among the data files, and the user's own thermometers.
#pragma once

#include <mwcdr/context.hpp>

#include "msu.hpp"

namespace mwcdr::l1b::msu {

const Limits& find_limits(const Context& context);
// Null if the table has no rows for the platform.
const PrtPolynomials* find_thermometers(const Context& context, const std::string& table,
                                        const std::string& platform);
// d2 / d1, by the instrument's own channel numbers.
std::map<int, double> find_curvatures(const Context& context, const std::string& platform);

}  // namespace mwcdr::l1b::msu
