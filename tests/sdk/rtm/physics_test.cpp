// Absorption and sea emissivity against pyrtlib, PAMTRA, RSS's Fortran and CRTM.
#include "reference.hpp"

namespace mwcdr::rtm {
namespace {

void expect_relative(double value, double expected, double tolerance, const std::string& where) {
  EXPECT_NEAR(value, expected, std::abs(expected) * tolerance) << where;
}

Sea sea_of(const Table& cases, size_t row) {
  return {cases.number(row, "sst_k"), cases.number(row, "wind_ms"),
          cases.number(row, "salinity_psu")};
}

void expect_sea_emissivity(const Table& cases, SeaSurface::Model model, double tolerance) {
  const Coefficients coefficients = coefficients_with(0.8);
  for (size_t row = 0; row < cases.rows(); ++row) {
    const SeaSurface sea(coefficients, cases.number(row, "f_ghz"), sea_of(cases, row), model);
    const Polarised emissivity = sea.emissivity(cases.number(row, "incidence_deg"));
    EXPECT_NEAR(emissivity.vertical, cases.number(row, "e_v"), tolerance) << cases.where(row);
    EXPECT_NEAR(emissivity.horizontal, cases.number(row, "e_h"), tolerance) << cases.where(row);
  }
}

TEST(Gases, MatchPyrtlibAndPamtra) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/absorption.csv");
  const Table cases = reference("expected/absorption.csv", 1584);
  const Coefficients pyrtlib = coefficients_with(1);
  const Coefficients shipped = Coefficients::read("products/rtm/coefficients.toml");
  for (size_t row = 0; row < cases.rows(); ++row) {
    const auto value = [&](const char* column) { return cases.number(row, column); };
    const double f = value("f_ghz");
    const Gases gases(pyrtlib, value("p_hpa"), value("t_k"), value("e_hpa"));
    expect_relative(gases.oxygen(f), value("o2_pyrtlib_n1"), 1e-5, cases.where(row));
    expect_relative(gases.nitrogen(f), value("n2_pyrtlib"), 1e-5, cases.where(row));
    expect_relative(gases.water_vapour(f), value("h2o_pyrtlib"), 1e-5, cases.where(row));
    expect_relative(Gases(shipped, value("p_hpa"), value("t_k"), value("e_hpa")).oxygen(f),
                    value("o2_pamtra_n08"), 1e-3, cases.where(row));
  }
}

TEST(Cloud, MatchesPyrtlib) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/cloud_absorption.csv");
  const Table cases = reference("expected/cloud_absorption.csv", 40);
  for (size_t row = 0; row < cases.rows(); ++row) {
    expect_relative(cloud_absorption(cases.number(row, "f_ghz"), cases.number(row, "t_k")),
                    cases.number(row, "np_per_km_per_gm3"), 1e-6, cases.where(row));
  }
}

TEST(Sea, MatchesTheFortranOfRss) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/sea_emissivity_mw2012.csv");
  const Table cases = reference("expected/sea_emissivity_mw2012.csv", 900);
  expect_sea_emissivity(cases, SeaSurface::Model::kMeissnerWentz, 1e-5);
  for (size_t row = 0; row < cases.rows(); ++row) {
    const auto permittivity = sea_permittivity(cases.number(row, "f_ghz"), sea_of(cases, row));
    EXPECT_NEAR(permittivity.real(), cases.number(row, "eps_re"), 1e-4) << cases.where(row);
    EXPECT_NEAR(permittivity.imag(), cases.number(row, "eps_im"), 1e-4) << cases.where(row);
  }
}

TEST(Sea, MatchesFastem5OfCrtm) {
  SKIP_WITHOUT_SAMPLE("rtm/data/expected/sea_emissivity_fastem5.csv");
  expect_sea_emissivity(reference("expected/sea_emissivity_fastem5.csv", 1440),
                        SeaSurface::Model::kFastem5, 1e-6);
}

TEST(Polarisation, TurnsWithTheMirror) {
  EXPECT_NEAR(mix_polarisations({0.8, 0.4}, true, 0), 0.8, 1e-12);
  EXPECT_NEAR(mix_polarisations({0.8, 0.4}, true, -30), 0.7, 1e-12);
  EXPECT_NEAR(mix_polarisations({0.8, 0.4}, false, 30), 0.5, 1e-12);
}

}  // namespace
}  // namespace mwcdr::rtm
