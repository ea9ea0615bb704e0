// The reference values that other programs made.
#pragma once

#include <mwcdr/rtm/physics.hpp>
#include <mwcdr/table.hpp>

#include "samples.hpp"

// With the oxygen widths of pyrtlib for 1, and of PAMTRA and mwcdr for 0.8.
inline mwcdr::rtm::Coefficients coefficients_with(double oxygen_width_exponent) {
  auto coefficients = mwcdr::rtm::Coefficients::read("products/rtm/coefficients.toml");
  coefficients.oxygen_width_exponent = oxygen_width_exponent;
  return coefficients;
}

inline mwcdr::Table reference(const std::string& name, size_t rows) {
  mwcdr::Table table = mwcdr::Table::read(sample_path("rtm/data/" + name));
  EXPECT_EQ(table.rows(), rows);
  return table;
}
