// What the tables say of an instrument and a satellite.
#pragma once

#include <mwcdr/step.hpp>

#include "science/stage_b.hpp"

namespace mwcdr::hydrology {

// hydrology/<instrument>.toml
struct Sounder {
  bool is_stage_a;
  std::map<std::string, int> channels;  // "t23" and the like, to the instrument's own numbers
  size_t edge_views;
  Conversion conversion;
  Settings file;  // for level 2
};

// None if the instrument gives no hydrological product.
const Sounder* find_sounder(const Context& context, const std::string& instrument);
// The same for a swath, and only if it is of that stage.
const Sounder* sounder_of_stage(const Context& context, const Dataset& swath, bool stage_a);
void need_sounder_channels(const Context& context, const Part& part, bool stage_a);

// A column of hydrology/satellites.csv.
std::string satellite_entry(const Context& context, const std::string& platform,
                            const char* column);

const Coefficients& find_coefficients(const Context& context);
// The built-in ones, and over them those of the step's option kLimitsOption.
Limits find_limits(const Context& context);
inline constexpr Option kLimitsOption{
    "limits", MWCDR_OPTION_PATH, "",
    "your own limits of the products, laid out like hydrology/limits.toml"};

// Letters, digits and hyphens alone, for a file's name or a cell of a table.
std::string plain_name(std::string text);

}  // namespace mwcdr::hydrology
