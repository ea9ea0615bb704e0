// Against worked examples from a separate implementation of the specification.
#include <random>
#include <span>

#include "rows.hpp"

namespace mwcdr::hydrology {
namespace {

const std::string kExamples = "hydrology/data/expected/";

void expect_products(const Case& c, const Retrieved& out, std::span<const Product> products) {
  for (const Product product : products) {
    const std::string column = std::string("out_") + kProducts[product].name;
    EXPECT_EQ(out[product], c.stored(column.c_str())) << column << ", " << c.text("case");
  }
}

TEST(WorkedExamples, StageA) {
  SKIP_WITHOUT_SAMPLE(kExamples);
  const Tables own;
  const Coefficients& tables = own.coefficients;
  EXPECT_GE(
      for_each_case(
          kExamples + "amsua_pixels.csv",
          [&](const Case& c) {
            const PixelA pixel{c.surface("surface_type"),
                               is_edge(c["fov"]),
                               c["lat"],
                               View(c["zenith_deg"]),
                               {c["tb23"], c["tb31"], c["tb50"]},
                               c["ts_k"],
                               c["wind_ms"]};
            const bool physical = c.text("method") == "physical";
            const TpwCorrection& set = tables.tpw_corrections.at(
                c.text("satellite") == "N18" ? "N16" : c.text("satellite"));
            expect_products(c, retrieve_a(pixel, {tables, own.limits, physical ? &set : nullptr}),
                            kStageAProducts);

            const double mu = pixel.view.mu;
            const Sea sea(pixel.view, pixel.skin, pixel.wind);
            const Water water =
                physical ? invert_water(tables, pixel, sea.emissivity(23.8), sea.emissivity(31.4))
                         : regress_water(pixel.kelvin, mu);
            c.expect("sic_raw", sea_ice_percent(pixel.kelvin, mu));
            c.expect("em23", sea.emissivity(23.8));
            c.expect("em31", sea.emissivity(31.4));
            c.expect("v_raw", water.vapour);
            c.expect("l_raw", water.liquid);
            if (physical) c.expect("tpw_mm", corrected_tpw(set, water, mu));
            c.expect("tsfc_k", land_temperature(tables, pixel.kelvin, mu));
            c.expect("e23", land_regression(tables.land_emissivity[0], pixel.kelvin));
            c.expect("e31", land_regression(tables.land_emissivity[1], pixel.kelvin));
            c.expect("e50", land_regression(tables.land_emissivity[2], pixel.kelvin));
          }),
      56);
}

TEST(WorkedExamples, StageB) {
  SKIP_WITHOUT_SAMPLE(kExamples);
  const Tables own;
  EXPECT_GE(for_each_case(
                kExamples + "amsub_mhs_pixels.csv",
                [&](const Case& c) {
                  const double mu = View(c["a_zenith_deg"]).mu;
                  PixelB pixel{c.surface("surface_type"),
                               c["lat"],
                               c["lon"],
                               c["zenith_deg"],
                               {c["ch1"], c["ch2"], c["ch3"], c["ch4"], c["ch5"]},
                               {c.surface("a_surface_type"),
                                mu,
                                {c["a_tb23"], c["a_tb31"], c["a_tb50"]},
                                limb_corrected_53(c["a_tb52"], c["a_tb53"], mu),
                                c["a_tb89"],
                                c.stored("a_TPW_stored"),
                                c.stored("a_CLW_stored"),
                                c.stored("a_SIce_stored")},
                               c["ts_k"],
                               c["wind_ms"],
                               c["model_tpw_mm"]};
                  const MethodB method{own.coefficients, own.limits,
                                       own.conversion(c.text("sensor") == "MHS"),
                                       c["opt_coast_rain"] == 1, c["opt_rain_adjust"] == 1};
                  expect_products(c, retrieve_b(pixel, method), kStageBProducts);

                  pixel.kelvin = converted(pixel.kelvin, method.conversion, pixel.surface);
                  const Pair base = cloud_base(pixel, own.coefficients);
                  const Pair top = cloud_top(pixel, own.coefficients);
                  c.expect("tb150", pixel.kelvin.t150);
                  c.expect("tb176", pixel.kelvin.t176);
                  c.expect("tb53l", pixel.partner.t53_limb);
                  c.expect("swe_cm", snow_water_cm(pixel));
                  c.expect("base89", base.at89);
                  c.expect("base150", base.at150);
                  c.expect("top89", top.at89);
                  c.expect("top150", top.at150);
                  if (std::isnan(c["iwp_raw"])) return;
                  Ice ice = retrieve_ice(pixel, top, own.coefficients);
                  if (method.coast_rain) replace_coastal_ice(pixel, top, ice);
                  c.expect("de_raw", c["de_raw"] < 0 ? particle_diameter(c["r"]) : ice.diameter);
                  c.expect("iwp_raw", ice.path);
                }),
            90);
}

TEST(WorkedExamples, SeaAndWater) {
  SKIP_WITHOUT_SAMPLE(kExamples);
  const Tables own;
  EXPECT_GT(for_each_case(kExamples + "ocean_emissivity.csv",
                          [](const Case& c) {
                            const Sea sea{View(c["zenith_deg"]), c["ts_k"], c["wind_ms"]};
                            const Polarised both =
                                sea.polarised_emissivity(c["freq_ghz"], foam_cover(c["wind_ms"]));
                            c.expect("eps_real", sea.permittivity(c["freq_ghz"]).real());
                            c.expect("eps_loss", -sea.permittivity(c["freq_ghz"]).imag());
                            c.expect("e_v", both.vertical);
                            c.expect("e_h", both.horizontal);
                            c.expect("e_mixed", sea.emissivity(c["freq_ghz"]));
                          }),
            0);
  EXPECT_GT(for_each_case(
                kExamples + "vapour_liquid_round_trip.csv",
                [&](const Case& c) {
                  const PixelA pixel{
                      kOcean,    false,       0, View(c["zenith_deg"]), {c["tb23"], c["tb31"], NAN},
                      c["ts_k"], c["wind_ms"]};
                  const Sea sea(pixel.view, pixel.skin, pixel.wind);
                  c.expect("tb23", sea.brightness(own.coefficients.at23, c["v_mm"], c["l_mm"]));
                  c.expect("tb31", sea.brightness(own.coefficients.at31, c["v_mm"], c["l_mm"]));
                  const Water water = invert_water(own.coefficients, pixel, sea.emissivity(23.8),
                                                   sea.emissivity(31.4));
                  EXPECT_NEAR(water.vapour, c["v_mm"], 1e-4);
                  EXPECT_NEAR(water.liquid, c["l_mm"], 1e-4);
                }),
            0);
}

// NOAA's own three cases are from 2001, when the program had another law for foam.
TEST(WorkedExamples, NoaaBenchmarkOf2001) {
  SKIP_WITHOUT_SAMPLE(kExamples);
  const Tables own;
  const Matrix<3, 6>& terms = own.asymmetries.at("N15")[0];
  EXPECT_EQ(for_each_case(
                kExamples + "noaa_benchmark_2001.csv",
                [&](const Case& c) {
                  const Window kelvin{c["ta23"] + scan_asymmetry(terms[0], c["zenith_deg"]),
                                      c["ta31"] + scan_asymmetry(terms[1], c["zenith_deg"]), NAN};
                  c.expect("tb23", kelvin.t23);
                  c.expect("tb31", kelvin.t31);
                  const PixelA pixel{kOcean, false,     0,           View(c["zenith_deg"]),
                                     kelvin, c["ts_k"], c["wind_ms"]};
                  const Sea sea(pixel.view, pixel.skin, pixel.wind);
                  const Water water = invert_water(own.coefficients, pixel, sea.emissivity(23.8),
                                                   sea.emissivity(31.4));
                  c.expect("p0_this_spec", first_tpw(water.vapour));
                  c.expect("clw_this_spec", std::max(water.liquid, 0.0));

                  const Sea older(pixel.view, pixel.skin, pixel.wind, pixel.skin - 273.15);
                  const auto emissivity = [&](double f) {
                    return older.emissivity(
                        f, 0.006 * (1 - std::exp(-f / 7.5)) * std::max(pixel.wind - 7, 0.0));
                  };
                  const Water then =
                      invert_water(own.coefficients, pixel, emissivity(23.8), emissivity(31.4));
                  c.expect("p0_2001_foam", first_tpw(then.vapour));
                  EXPECT_NEAR(first_tpw(then.vapour), c["noaa_p0"], 0.005);
                  EXPECT_NEAR(std::max(then.liquid, 0.0), c["noaa_clw"], 0.005);
                }),
            3);
}

TEST(WorkedExamples, Curves) {
  SKIP_WITHOUT_SAMPLE(kExamples);
  EXPECT_GT(for_each_case(kExamples + "limb_53ghz.csv",
                          [](const Case& c) {
                            c.expect("tb53l", limb_corrected_53(c["tb52"], c["tb53"],
                                                                View(c["a_zenith_deg"]).mu));
                          }),
            0);
  EXPECT_GT(for_each_case(kExamples + "de_omega_n.csv",
                          [](const Case& c) {
                            c.expect("de_mm", particle_diameter(c["r"]));
                            EXPECT_NEAR(
                                normalised_scattering(particle_diameter(c["r"])) / c["omega_n"], 1,
                                1e-6);
                          }),
            0);
  EXPECT_GT(for_each_case(kExamples + "rain_curve.csv",
                          [](const Case& c) {
                            c.expect("rr_ci012", rain_curve(c["iwp"], 1, false));
                            c.expect("rr_ci3", std::min(rain_curve(c["iwp"], 3, false), 30.0));
                            c.expect("rr_ci012_monotonic", rain_curve(c["iwp"], 1, true));
                          }),
            0);
}

TEST(Retrievals, AnyInputGivesAKnownCodeOrAValueWithinTheLimits) {
  const Tables own;
  std::mt19937 random(6);
  const auto draw = [&](double low, double high) {
    return random() % 12 == 0 ? NAN : std::uniform_real_distribution(low, high)(random);
  };
  const auto kelvin = [&] { return draw(50, 350); };
  for (int trial = 0; trial < 30000; ++trial) {
    const auto surface = static_cast<int8_t>(trial % 4 - 1);
    const PixelA a{surface,
                   false,
                   draw(-90, 90),
                   View(draw(0, 70)),
                   {kelvin(), kelvin(), kelvin()},
                   draw(220, 330),
                   draw(0, 60)};
    Retrieved out =
        retrieve_a(a, {own.coefficients, own.limits,
                       trial % 3 == 0 ? nullptr : &own.coefficients.tpw_corrections.at("N17")});
    const PixelB b{
        surface,
        a.latitude,
        draw(-180, 180),
        a.view.degrees,
        {kelvin(), kelvin(), kelvin(), kelvin(), kelvin()},
        {kCoast, a.view.mu, a.kelvin, kelvin(), kelvin(), out[kTpw], out[kClw], out[kSice]},
        a.skin,
        a.wind,
        draw(0, 80)};
    const Retrieved second = retrieve_b(b, {own.coefficients, own.limits, {}, true});
    for (const Product product : kStageBProducts) out[product] = second[product];
    for (size_t product = 0; product < out.size(); ++product) {
      const Stored value = out[product];
      const bool is_code = value == kNoInput || value == kBelowLimit ||
                           (value >= kPermanentSnow && value <= kRainNotSnow);
      const double physical = value / static_cast<double>(kProducts[product].scale);
      ASSERT_TRUE(is_code ||
                  (physical >= own.limits.lower[product] && physical <= own.limits.upper[product]))
          << kProducts[product].name << " is " << value << " in trial " << trial;
    }
  }
}

}  // namespace
}  // namespace mwcdr::hydrology
