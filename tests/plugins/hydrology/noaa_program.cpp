// Against the stored integers of NOAA's own MSPPS program, on the rows that its quirks do not
// touch.
#include "rows.hpp"

namespace mwcdr::hydrology {
namespace {

const std::string kNoaaRows = "mspps/data/expected/";

// NOAA truncates most products where we round, so values may differ by one count; codes may not.
void expect_close(const Case& c, const char* column, int ours, int theirs) {
  EXPECT_LE(std::abs(ours - theirs), ours < 0 || theirs < 0 ? 0 : 1)
      << column << " is " << ours << ", not " << theirs << ", " << c.table.where(c.row);
}

// Returns whether the row was compared.
bool compare_stage_a(const Tables& own, const Case& c) {
  const std::string& variant = c.text("variant");
  const bool ocean = c.surface("surface") == kOcean;
  // On the left NOAA's wind terms take a signed angle; NOAA-17 has stand-ins for its dead channels.
  if ((ocean && c["zenith"] < 0) || variant == "N17" || c.text("source") == "synthetic_undefined")
    return false;
  Window kelvin{c["t23"], c["t31"], c["t50"]};
  if (ocean) kelvin = {kelvin.t23 + c["d23"], kelvin.t31 + c["d31"], kelvin.t50 + c["d50"]};
  const PixelA pixel{c.surface("surface"),
                     is_edge(c["fov"]),
                     c["lat"],
                     View(c["zenith"]),
                     kelvin,
                     c["ts"],
                     c["wind"]};
  const std::string set = variant == "N18" ? "N16" : variant == "TCDR" ? "N15" : variant;
  const TpwCorrection& correction = own.coefficients.tpw_corrections.at(set);
  const Retrieved out = retrieve_a(pixel, {own.coefficients, own.limits, &correction});

  if (!pixel.at_edge) expect_close(c, "out_sice", out[kSice], c.stored("out_sice"));
  for (const auto& [column, product] :
       {std::pair("out_clw", kClw), std::pair("out_tsfc", kTsfc), std::pair("out_emis23", kEmis23),
        std::pair("out_emis31", kEmis31), std::pair("out_emis50", kEmis50)}) {
    expect_close(c, column, out[product], c.stored(column));
  }
  // In heavy cloud NOAA negates the vapour and does not limit it; its climate program then codes
  // it.
  int vapour = c.stored("out_tpw");
  if (c["out_clw"] >= 80 && variant == "TCDR") return true;
  if (c["out_clw"] >= 80 && (vapour < 0) != (out[kTpw] < 0))
    vapour = vapour < 0 ? std::min(-vapour, 800) : kBelowLimit;
  // NOAA stores a negative result as it is, where we code it.
  if (c["out_clw"] >= 0 && out[kTpw] == kBelowLimit && vapour <= 0) return true;
  expect_close(c, "out_tpw", out[kTpw], vapour);
  return true;
}

TEST(NoaaProgram, StageA) {
  SKIP_WITHOUT_SAMPLE(kNoaaRows);
  const Tables own;
  for (const char* name : {"amsua_real.csv", "amsua_synthetic.csv"}) {
    int compared = 0;
    for_each_case(kNoaaRows + name,
                  [&](const Case& c) { compared += compare_stage_a(own, c) ? 1 : 0; });
    EXPECT_GT(compared, 1300) << name;
    std::printf("%s: %d rows compared\n", name, compared);
  }
}

TEST(NoaaProgram, AsymmetryTerm) {
  SKIP_WITHOUT_SAMPLE(kNoaaRows);
  const Tables own;
  int compared = 0;
  for_each_case(kNoaaRows + "amsua_real.csv", [&](const Case& c) {
    if (c.text("asym_set") != "N15_2001") return;
    const Matrix<3, 6>& terms = own.asymmetries.at("N15")[c.stored("descending")];
    EXPECT_NEAR(scan_asymmetry(terms[0], c["zenith"]), c["d23"], 1e-4);
    EXPECT_NEAR(scan_asymmetry(terms[1], c["zenith"]), c["d31"], 1e-4);
    EXPECT_NEAR(scan_asymmetry(terms[2], c["zenith"]), c["d50"], 1e-4);
    ++compared;
  });
  EXPECT_GT(compared, 1000);
}

struct Compared {
  int snow = 0;
  int rain = 0;
};

void compare_stage_b(const Tables& own, const Case& c, Compared& compared) {
  if (c.text("variant") == "AMSUB_N17") return;
  const double mu = View(c["a_zenith"]).mu;
  // A negated vapour is NOAA's mark of heavy cloud, which we take from the liquid.
  const PixelB pixel{c.surface("surface"),
                     c["lat"],
                     c["lon"],
                     c["zenith"],
                     {c["ch1"], c["ch2"], c["ch3"], c["ch4"], c["ch5"]},
                     {c.surface("a_surface"),
                      mu,
                      {c["t23"], c["t31"], c["t50"]},
                      limb_corrected_53(c["t52"], c["t53"], mu),
                      c["t89a"],
                      c.stored("a_tpw"),
                      c.stored("a_clw"),
                      c.stored("a_sice")},
                     c["ts"],
                     c["wind"],
                     c["model_tpw"]};
  MethodB method{own.coefficients, own.limits, own.conversion(c.text("variant") == "MHS"), true};

  // NOAA has a second mask for snow, and stores a negative snow water unscaled.
  PixelB for_snow = pixel;
  for_snow.kelvin = converted(pixel.kelvin, method.conversion, pixel.surface);
  for_snow.surface = c.surface("surface_snow");
  const Stored cover = snow_cover(for_snow);
  expect_close(c, "out_snow", cover, c.stored("out_snow"));
  if (cover != 100 || snow_water_cm(for_snow) >= 0)
    expect_close(c, "out_swe", snow_water(for_snow, cover, method), c.stored("out_swe"));
  ++compared.snow;

  // NOAA cuts the angle of the cloud-top step to whole degrees, and skips that step under one.
  const Retrieved out = retrieve_b(pixel, method);
  const bool plain_angle =
      c["zenith"] >= 50 || (c["zenith"] >= 1 && c["zenith"] == std::floor(c["zenith"]));
  if (c["latched"] != 0 || c["ts"] != c["ts_screen"] || !plain_angle ||
      (out[kSnow] == 100) != (cover == 100 && pixel.surface != kOcean))
    return;
  expect_close(c, "out_iwp", out[kIwp], c.stored("out_iwp"));
  expect_close(c, "out_de", out[kDe], c.stored("out_de"));
  expect_close(c, "out_rr_snowfall", out[kRain], c.stored("out_rr_snowfall"));
  // NOAA goes on with a width below zero, which high latitudes give.
  method.rain_adjust = true;
  if (out[kRain] <= kSnowing || adjustment_width(own.coefficients.rain, pixel) > 0)
    expect_close(c, "out_rr", retrieve_b(pixel, method)[kRain], c.stored("out_rr"));
  ++compared.rain;
}

TEST(NoaaProgram, StageB) {
  SKIP_WITHOUT_SAMPLE(kNoaaRows);
  const Tables own;
  for (const auto& [name, least] :
       {std::pair("mhs_real.csv", 40), std::pair("amsub_mhs_synthetic.csv", 500)}) {
    Compared compared;
    for_each_case(kNoaaRows + name, [&](const Case& c) { compare_stage_b(own, c, compared); });
    EXPECT_GT(compared.snow, 1000) << name;
    EXPECT_GT(compared.rain, least) << name;
    std::printf("%s: %d rows compared for snow, %d for ice and rain\n", name, compared.snow,
                compared.rain);
  }
}

}  // namespace
}  // namespace mwcdr::hydrology
