// Reads the retrievals' coefficients, valid ranges and scan asymmetries.
#include "science/coefficients.hpp"

#include <mwcdr/table.hpp>

namespace mwcdr::hydrology {
namespace {

Absorption read_absorption(const Settings& file, double frequency) {
  for (const Settings& entry : file.items("absorption")) {
    if (entry["frequency"].number() != frequency) continue;
    return {frequency, entry["vapour"].number(),
            polynomial(read_row<3>(entry["liquid"]), entry["cloud_celsius"].number()),
            read_row<2>(entry["oxygen"])};
  }
  throw BadInput(file.where() + ": no absorption at " + std::to_string(frequency) + " GHz");
}

}  // namespace

Coefficients Coefficients::read(const std::string& path) {
  const Settings file = Settings::read(path);
  const Settings& rain = file["rain_adjust"];
  Coefficients all{
      read_absorption(file, 23.8),
      read_absorption(file, 31.4),
      read_absorption(file, 89),
      read_absorption(file, 150),
      {},
      read_row<7>(file["land"]["temperature"]),
      read_matrix<3, 7>(file["land"]["emissivity"]),
      read_matrix<6, 3>(file["cloud_top"]["t89"]),
      read_matrix<6, 3>(file["cloud_top"]["t150"]),
      {},
      {read_matrix<2, 6>(rain["mode"]), read_matrix<2, 6>(rain["width"]), read_row<5>(rain["area"]),
       read_row<4>(rain["land_fill"]), read_matrix<4, 2>(rain["ocean_fill"])}};
  for (const Settings& set : file.items("tpw_correction"))
    all.tpw_corrections[set.key()] = read_matrix<3, 6>(set);
  for (const Settings& box : file["snow"].items("permanent"))
    all.permanent_snow.push_back(read_row<4>(box));
  return all;
}

void read_limits(const std::string& path, Limits& limits) {
  const Settings file = Settings::read(path);
  std::vector<std::string> names(kProducts.size());
  for (size_t product = 0; product < kProducts.size(); ++product) {
    names[product] = kProducts[product].name;
    const Settings* entry = file.find(names[product]);
    if (entry == nullptr) continue;
    const auto [lower, upper] = read_row<2>(*entry);
    if (lower < 0 || lower > upper || upper * kProducts[product].scale > INT16_MAX) {
      throw BadInput(entry->where() + ": the limits must rise from 0, and fit 16 bits when packed");
    }
    limits.lower[product] = lower;
    limits.upper[product] = upper;
  }
  file.allow_only(names);
}

std::map<std::string, Asymmetry> read_asymmetries(const std::string& path) {
  const Table table = Table::read_with(path, {"set node channel c0 c1 c2 c3 c4 c5"});
  std::map<std::string, Asymmetry> sets;
  for (size_t row = 0; row < table.rows(); ++row) {
    const size_t node = table.choice(row, "node", {"ascending", "descending"});
    Row<6>& terms =
        sets[table.text(row, "set")][node][table.whole_number(row, "channel", 1, 3) - 1];
    for (size_t i = 0; i < terms.size(); ++i) {
      terms[i] = table.number_within(row, "c" + std::to_string(i), -1e6, 1e6);
    }
  }
  return sets;
}

}  // namespace mwcdr::hydrology
