// The line-by-line model against pyrtlib, and the fast model against that.
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/rtm/line_by_line.hpp>

#include "reference.hpp"

namespace mwcdr::rtm {
namespace {

std::map<std::string, std::vector<Level>> afgl_atmospheres() {
  const Table table = reference("afgl_atmospheres.csv", 300);
  std::map<std::string, std::vector<Level>> atmospheres;
  for (size_t row = 0; row < table.rows(); ++row) {
    atmospheres[table.text(row, "atmosphere")].push_back(
        {table.number(row, "z_km"), table.number(row, "p_hpa"), table.number(row, "t_k"),
         table.number(row, "e_hpa")});
  }
  return atmospheres;
}

std::string channel_name(const Table& table, size_t row) {
  return table.text(row, "instrument") + " " + table.text(row, "channel");
}

std::map<std::string, Channel> reference_channels() {
  const Table table = reference("channels.csv", 51);
  std::map<std::string, Channel> channels;
  for (size_t row = 0; row < table.rows(); ++row) {
    Channel& channel = channels[channel_name(table, row)];
    channel = {0, table.number(row, "f0_ghz"), {}, table.text(row, "polarisation") == "QV"};
    for (const std::string band : {"if1", "if2"}) {
      const Sideband edges{table.number(row, band + "_lo_ghz"),
                           table.number(row, band + "_hi_ghz")};
      if (edges.high > 0) channel.sidebands.push_back(edges);
    }
  }
  return channels;
}

double specific_humidity(const Level& level) {
  return 0.622 * level.vapour / (level.pressure - 0.378 * level.vapour);
}

Column column_of(const std::vector<Level>& levels) {
  Column column{.surface_pressure = static_cast<float>(levels[0].pressure),
                .skin_temperature = static_cast<float>(levels[0].temperature)};
  for (const Level& level : levels) {
    column.pressure.push_back(static_cast<float>(level.pressure));
    column.temperature.push_back(static_cast<float>(level.temperature));
    column.humidity.push_back(static_cast<float>(specific_humidity(level)));
  }
  return column;
}

// The fast model has no heights but those of the hydrostatic equation.
std::vector<Level> with_hydrostatic_heights(std::vector<Level> levels) {
  const auto virtual_temperature = [](const Level& level) {
    return level.temperature * (1 + 0.608 * specific_humidity(level));
  };
  for (size_t j = 1; j < levels.size(); ++j) {
    const double mean = (virtual_temperature(levels[j - 1]) + virtual_temperature(levels[j])) / 2;
    levels[j].height = levels[j - 1].height +
                       0.029271 * mean * std::log(levels[j - 1].pressure / levels[j].pressure);
  }
  return levels;
}

const Channel kMsu2{2, 53.74, {{0.01, 0.1}}, false};

TEST(LineByLine, MatchesPyrtlibAtSingleFrequencies) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/tb_monochromatic_pyrtlib.csv");
  const Table cases = reference("expected/tb_monochromatic_pyrtlib.csv", 1350);
  const auto atmospheres = afgl_atmospheres();
  const Coefficients coefficients = coefficients_with(1);
  for (size_t row = 0; row < cases.rows(); ++row) {
    const auto& levels = atmospheres.at(cases.text(row, "atmosphere"));
    const LineByLine model(coefficients, levels, {{cases.number(row, "f_ghz"), 1}});
    EXPECT_NEAR(model.brightness(cases.number(row, "incidence_deg"),
                                 cases.number(row, "emissivity"), levels[0].temperature),
                cases.number(row, "tb_k"), 0.001)
        << cases.where(row);
  }
}

TEST(LineByLine, MatchesTheReferenceAcrossPassbands) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/tb_channels_own.csv");
  const Table cases = reference("expected/tb_channels_own.csv", 1836);
  const auto atmospheres = afgl_atmospheres();
  const auto channels = reference_channels();
  const Coefficients coefficients = coefficients_with(0.8);
  std::unique_ptr<LineByLine> model;
  std::string made_for;
  for (size_t row = 0; row < cases.rows(); ++row) {
    const auto& levels = atmospheres.at(cases.text(row, "atmosphere"));
    const std::string name = cases.text(row, "atmosphere") + channel_name(cases, row);
    if (std::exchange(made_for, name) != name) {
      model =
          std::make_unique<LineByLine>(coefficients, subdivide(levels, 8),
                                       passband_samples(channels.at(channel_name(cases, row)), 16));
    }
    EXPECT_NEAR(model->brightness(cases.number(row, "incidence_deg"),
                                  cases.number(row, "emissivity"), levels[0].temperature),
                cases.number(row, "tb_k"), 0.01)
        << cases.where(row);
  }
}

TEST(LineByLine, SeesAThinCloudByItsOpticalDepth) {
  const Coefficients coefficients = coefficients_with(0.8);
  // Almost no air, so that the cloud alone lies over a mirror, and is crossed twice.
  const std::vector<Level> cloud = {{0, 1e-3, 280, 0, 0.2}, {1, 1e-3, 280, 0, 0.2}};
  const double through = std::exp(-2 * 0.2 * cloud_absorption(31.4, 280));
  EXPECT_NEAR(LineByLine(coefficients, cloud, {{31.4, 1}}).brightness(0, 0, 280),
              280 * (1 - through) + kCosmicBackground * through, 0.1);
}

TEST(ChannelModel, FollowsTheLineByLineModel) {
  SKIP_WITHOUT_SAMPLE("rtm/data/afgl_atmospheres.csv");
  const Coefficients coefficients = coefficients_with(0.8);
  const auto channels = reference_channels();
  const auto atmospheres = afgl_atmospheres();
  const std::map<std::string, double> tolerances = {
      {"MSU 2", 0.03},    {"MSU 3", 0.03},    {"MSU 4", 0.03},   {"AMSU-A 5", 0.03},
      {"AMSU-A 7", 0.03}, {"AMSU-A 9", 0.03}, {"AMSU-A 1", 0.1}, {"AMSU-A 14", 0.3},
      {"MHS 2", 0.3},     {"MHS 3", 0.3}};
  for (const auto& [name, tolerance] : tolerances) {
    const ChannelModel fast(coefficients, channels.at(name));
    for (const auto& [atmosphere, levels] : atmospheres) {
      const LineByLine exact(coefficients, with_hydrostatic_heights(subdivide(levels, 8)),
                             passband_samples(channels.at(name), 16));
      const Sounding sounding(column_of(subdivide(levels, 8)));
      for (const View view : {View{0, 0}, View{56.19, 47.35}}) {
        EXPECT_NEAR(fast.mixed_brightness(sounding, {&view, 1}),
                    exact.brightness(view.incidence, kLandEmissivity, levels[0].temperature),
                    tolerance)
            << name << ", " << atmosphere << ", " << view.incidence;
      }
    }
  }
}

TEST(ChannelModel, HasWeightsThatGiveItsBrightness) {
  const Coefficients coefficients = coefficients_with(0.8);
  const ChannelModel model(coefficients, kMsu2);
  const Column column{.pressure = {1000, 850, 700, 500, 300, 200, 100, 30},
                      .temperature = {400, 280, kMissing, 252, 229, 217, 210, 222},
                      .surface_pressure = 910,
                      .skin_temperature = 290,
                      .air_temperature = 286,
                      .land_fraction = 0.3F};
  const std::vector<View> views = {{21.51, 18.94, 2.5}, {56.19, 47.35, -1.5}};
  const Weights weights = model.weights(column, views);
  EXPECT_EQ(weights.levels[0], 0);  // under the ground
  EXPECT_EQ(weights.levels[2], 0);
  double sum = weights.skin + weights.surface_air + weights.space;
  double seen = weights.skin * 290 + weights.surface_air * 286 + weights.space * 2.93;
  for (const size_t level : {1, 3, 4, 5, 6, 7}) {
    sum += weights.levels[level];
    seen += weights.levels[level] * column.temperature[level];
  }
  EXPECT_NEAR(sum, 1, 1e-6);
  EXPECT_NEAR(seen, model.mixed_brightness(Sounding(column), views), 0.002);
}

TEST(ChannelModel, GivesNothingForAColumnWithNoSurfaceOrNoAir) {
  const Coefficients coefficients = coefficients_with(0.8);
  const ChannelModel model(coefficients, kMsu2);
  const std::vector<View> nadir = {{0, 0}};
  Column column = standard_atmosphere();
  column.surface_pressure = 101325;
  EXPECT_TRUE(std::isnan(model.mixed_brightness(Sounding(column), nadir)));
  EXPECT_THROW(model.weights({.skin_temperature = 280}, nadir), BadInput);
}

}  // namespace
}  // namespace mwcdr::rtm
