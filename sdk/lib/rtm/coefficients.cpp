// Reads the spectral lines and the sea's wind coefficients from rtm/coefficients.toml.
#include <fmt/core.h>

#include <mwcdr/rtm/physics.hpp>
#include <mwcdr/settings.hpp>

namespace mwcdr::rtm {
namespace {

template <size_t kWidth>
std::vector<std::array<double, kWidth>> read_rows(const Settings& list, size_t at_least) {
  std::vector<std::array<double, kWidth>> rows;
  for (const Settings& row : list.items()) {
    const std::vector<double> numbers = row.numbers();
    if (numbers.size() != kWidth) {
      throw BadInput(fmt::format("{}: a row needs {} numbers", row.where(), kWidth));
    }
    std::copy(numbers.begin(), numbers.end(), rows.emplace_back().begin());
  }
  if (rows.size() < at_least) {
    throw BadInput(fmt::format("{}: at least {} rows are needed", list.where(), at_least));
  }
  return rows;
}

}  // namespace

Coefficients Coefficients::read(const std::string& path) {
  const Settings file = Settings::read(path);
  const Settings& gases = file["gases"];
  const Settings& wind = file["wind"];
  const Settings& waves = file["long_waves"];
  return {gases["oxygen_width_exponent"].number(),
          read_rows<6>(gases["oxygen_lines"], 1),
          read_rows<7>(gases["vapour_lines"], 1),
          {read_rows<9>(wind["vertical"], 2), read_rows<9>(wind["horizontal"], 2)},
          {read_rows<3>(waves["vertical"], 6), read_rows<3>(waves["horizontal"], 6)}};
}

const Coefficients& find_coefficients(const Context& context) {
  return context.table("rtm/coefficients.toml", Coefficients::read);
}

}  // namespace mwcdr::rtm
