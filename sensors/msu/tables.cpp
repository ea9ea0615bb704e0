// Reads the tables of limits, thermometers and nonlinearities.
#include "tables.hpp"

#include <mwcdr/platform_column.hpp>
#include <mwcdr/settings.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::l1b::msu {
namespace {

std::array<double, 2> read_range(const Settings& entry) {
  const std::vector<double> ends = entry.numbers();
  if (ends.size() != 2 || ends[0] > ends[1])
    throw BadInput(entry.where() + ": " + entry.key() + " needs a least and a greatest value");
  return {ends[0], ends[1]};
}

std::map<std::string, PrtPolynomials> read_prts(const Context& context, const std::string& path) {
  const Table table = Table::read_with(path, {"platform prt e0 e1 e2"});
  PlatformColumn platforms;
  std::map<std::string, PrtPolynomials> by_platform;
  for (size_t row = 0; row < table.rows(); ++row) {
    // NOAA-13 lived for twelve days, and is in no table of satellites.
    const std::string& typed = table.text(row, "platform");
    const std::string platform =
        same_name(typed, "NOAA-13") ? "NOAA-13" : platforms.listed(context, table, row);
    std::array<double, 3>& e =
        by_platform[platform][table.choice(row, "prt", {"1A", "1B", "2A", "2B"})];
    if (e != std::array<double, 3>{})
      throw BadInput(table.where(row) + ": this platform and prt come twice");
    e = {table.number_within(row, "e0", -1000, 1000), table.number_within(row, "e1", -100, 100),
         table.number_within(row, "e2", -1, 1)};
  }
  for (const auto& [platform, prts] : by_platform) {
    if (std::find(prts.begin(), prts.end(), std::array<double, 3>{}) != prts.end()) {
      throw BadInput(platform + " needs a row for each of 1A, 1B, 2A and 2B");
    }
  }
  return by_platform;
}

std::map<std::string, std::map<int, double>> read_curvatures(const std::string& path) {
  const Table table = Table::read_with(path, {"platform channel d1 d2"});
  std::map<std::string, std::map<int, double>> by_platform;
  for (size_t row = 0; row < table.rows(); ++row) {
    by_platform[table.text(row, "platform")][table.whole_number(row, "channel", 1, kChannels)] =
        table.number_within(row, "d2", -1e-3, 1e-3) / table.number_within(row, "d1", 0.5, 2);
  }
  return by_platform;
}

}  // namespace

const Limits& find_limits(const Context& context) {
  return context.table("msu/limits.toml", [](const std::string& path) {
    const Settings file = Settings::read(path);
    return Limits{read_range(file["height_km"]), read_range(file["target_k"]),
                  file["between_thermometers_k"].number(), file["from_estimate_k"].number(),
                  file["from_estimate_in_a_scan_k"].number()};
  });
}

const PrtPolynomials* find_thermometers(const Context& context, const std::string& table,
                                        const std::string& platform) {
  const auto& by_platform =
      context.table(table, [&](const std::string& path) { return read_prts(context, path); });
  return by_platform.contains(platform) ? &by_platform.at(platform) : nullptr;
}

std::map<int, double> find_curvatures(const Context& context, const std::string& platform) {
  const auto& by_platform = context.table("msu/nonlinearity.csv", read_curvatures);
  return by_platform.contains(platform) ? by_platform.at(platform) : std::map<int, double>();
}

}  // namespace mwcdr::l1b::msu
