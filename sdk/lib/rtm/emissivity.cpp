// The sea's permittivity and emissivity, after Meissner and Wentz and after FASTEM-5.
#include <cmath>
#include <mwcdr/constants.hpp>
#include <mwcdr/rtm/physics.hpp>

namespace mwcdr::rtm {
namespace {

constexpr double kReferenceIncidence = 55.2;  // of Meissner and Wentz's wind terms

// The terms come lowest first.
double power_series(double x, std::initializer_list<double> terms) {
  double sum = 0;
  for (auto term = std::rbegin(terms); term != std::rend(terms); ++term) sum = sum * x + *term;
  return sum;
}

// Two Debye relaxations, with times in 1/GHz, and a conductivity in S/m.
struct Debye {
  double at_rest;
  double middle;
  double optical;
  double first_time;
  double second_time;
  double conductivity;

  std::complex<double> at(double frequency) const {
    const auto relaxation = [](double step, double x) {
      return std::complex<double>(1, -x) * (step / (1 + x * x));
    };
    return relaxation(at_rest - middle, frequency * first_time) +
           relaxation(middle - optical, frequency * second_time) +
           std::complex<double>(optical, -17.97510 * conductivity / frequency);
  }
};

double sea_conductivity(double t, double s) {
  const double standard = power_series(t, {2.903602, 8.607e-2, 4.738817e-4, -2.991e-6, 4.3047e-9});
  const double ratio =
      s * power_series(s, {37.5109, 5.45216, 1.4409e-2}) / power_series(s, {1004.75, 182.283, 1});
  const double a0 =
      power_series(s, {6.9431, 3.2841, -9.9486e-2}) / power_series(s, {84.850, 69.024, 1});
  const double a1 = power_series(s, {49.843, -0.2276, 1.98e-3});
  return standard * ratio * (1 + a0 * (t - 15) / (a1 + t));
}

std::complex<double> fastem_permittivity(double frequency, const Sea& sea) {
  const double t = sea.temperature - kZeroCelsius;
  const double s = sea.salinity;
  const double d = 25 - t;
  const double beta = power_series(d, {2.033e-2, 1.266e-4, 2.464e-6}) +
                      s * power_series(d, {-1.849e-5, 2.551e-7, -2.551e-8});
  const Debye water{
      power_series(t, {87.9181727, -0.4031592248, 9.493088010e-4, -1.930858348e-6}) *
          (1 + s * (-2.697e-3 - 7.3e-6 * s - 8.9e-6 * t)),
      power_series(t, {5.723, 2.2379e-2, -7.1237e-4}) *
          (1 + s * (-6.28908e-3 + 1.76032e-4 * s - 9.22144e-5 * t)),
      3.8 + 2.48033e-2 * t,
      power_series(t, {0.1124465, -3.9815727e-3, 8.113381e-5, -7.1824242e-7}) *
          (1 + s * power_series(t, {-2.39357e-3, 3.1353e-5, -2.52477e-7})),
      power_series(t, {3.049979018e-3, -3.010041629e-5, 4.811910733e-6, -4.259775841e-8}) *
          (1 + s * (0.149 - 8.8e-4 * t - 1.05e-4 * s * s)),
      s * power_series(s, {0.182521, -1.46192e-3, 2.09324e-5, -1.28205e-7}) * std::exp(-d * beta)};
  return water.at(frequency);
}

// What the wind adds at the reference incidence angle. Above 20 m/s it goes on as a straight line.
double wind_gain(const std::vector<std::array<double, 9>>& rows, double frequency, const Sea& sea) {
  const auto gain = [&](const std::array<double, 9>& c) {
    const double wind = std::min(sea.wind, 20.0);
    const double slope = power_series(wind, {c[1], 2 * c[2], 3 * c[3], 4 * c[4], 5 * c[5]});
    return (power_series(wind, {0, c[1], c[2], c[3], c[4], c[5]}) + slope * (sea.wind - wind)) *
           power_series(sea.temperature - 293.15, {1, c[6], c[7], c[8]});
  };
  size_t upper = 1;
  while (upper + 1 < rows.size() && rows[upper][0] < frequency) ++upper;
  const double share = (frequency - rows[upper - 1][0]) / (rows[upper][0] - rows[upper - 1][0]);
  return std::lerp(gain(rows[upper - 1]), gain(rows[upper]), std::clamp(share, 0.0, 1.0));
}

}  // namespace

std::complex<double> sea_permittivity(double frequency, const Sea& sea) {
  const double t = std::max(sea.temperature - kZeroCelsius, -30.16);
  const double s = sea.salinity;
  const double b = t <= 30
                       ? power_series(t, {2.3232e-3, -7.9208e-5, 3.6764e-6, -3.5594e-7, 8.9795e-9})
                       : 9.1873715e-4 + 1.5012396e-4 * (t - 30);
  const Debye water{
      (37088.6 - 82.168 * t) / (421.854 + t) * std::exp(-3.3330e-3 * s + 4.74868e-6 * s * s),
      power_series(t, {5.7230, 2.2379e-2, -7.1237e-4}) *
          std::exp(-6.28908e-3 * s + 1.76032e-4 * s * s - 9.22144e-5 * s * t),
      (3.6143 + 2.8841e-2 * t) * (1 + s * (-2.04265e-3 + 1.57883e-4 * t)),
      power_series(t, {5.0478, -7.0315e-2, 6.0059e-4}) / ((45 + t) * (1 + s * b)),
      power_series(t, {0.13652, 1.4825e-3, 2.4166e-4}) /
          ((45 + t) * (1 + s * (-1.99723e-2 + 0.5 * 1.81176e-4 * (t + 30)))),
      sea_conductivity(t, s)};
  return water.at(frequency);
}

Polarised flat_emissivity(std::complex<double> permittivity, double incidence) {
  const double cosine = std::cos(incidence * kRadiansPerDegree);
  const std::complex<double> root = std::sqrt(permittivity - (1 - cosine * cosine));
  const auto emitted = [&](std::complex<double> z) {
    return 1 - std::norm(z - root) / std::norm(z + root);
  };
  return {emitted(permittivity * cosine), emitted(cosine)};
}

SeaSurface::SeaSurface(const Coefficients& coefficients, double frequency, const Sea& sea,
                       Model model)
    : coefficients_(&coefficients), frequency_(frequency), wind_(sea.wind), model_(model) {
  if (model == Model::kFastem5) {
    permittivity_ = fastem_permittivity(frequency, sea);
    return;
  }
  permittivity_ = sea_permittivity(frequency, sea);
  wind_gain_ = {wind_gain(coefficients.wind[0], frequency, sea),
                wind_gain(coefficients.wind[1], frequency, sea)};
}

Polarised SeaSurface::emissivity(double incidence) const {
  return model_ == Model::kFastem5 ? fastem5(incidence) : meissner_wentz(incidence);
}

Polarised SeaSurface::meissner_wentz(double incidence) const {
  const double x = std::min(incidence, 65.0) / kReferenceIncidence;
  const double at_nadir = (wind_gain_.vertical + wind_gain_.horizontal) / 2;
  const double vertical_shape = x <= 1 ? x * x * x * x : 1 + 4 * (x - 1);
  const double horizontal_shape = x <= 1 ? x * std::sqrt(x) : 1 + 1.5 * (x - 1);
  const Polarised flat = flat_emissivity(permittivity_, incidence);
  return {flat.vertical + at_nadir + (wind_gain_.vertical - at_nadir) * vertical_shape,
          flat.horizontal + at_nadir + (wind_gain_.horizontal - at_nadir) * horizontal_shape};
}

Polarised SeaSurface::fastem5(double incidence) const {
  const double f = frequency_;
  const double cosine = std::cos(incidence * kRadiansPerDegree);
  const double w = std::clamp(wind_, 0.3, 35.0);
  const double ripples = w * power_series(f, {9.8103876e-4, -5.0208480e-6, 2.3297951e-8}) +
                         w * w *
                             (power_series(f, {1.5489504e-4, 4.6625726e-8, -1.9765665e-9}) +
                              power_series(1 / f, {0, -7.0469823e-4, 7.5061193e-4}));
  const double secant = std::min(1 / cosine, 2.0);
  const double terms[] = {1, secant, secant * secant, wind_, wind_ * wind_, wind_ * secant};
  const double foam_cover = 1.95e-5 * std::pow(wind_, 2.55);
  const auto emitted = [&](double flat, const auto& waves, double foam) {
    double long_waves = 0;
    for (size_t k = 0; k < std::size(terms); ++k) {
      long_waves += terms[k] * power_series(f, {waves[k][0], waves[k][1], waves[k][2]});
    }
    const double reflected = (1 - flat) * std::exp(-ripples * cosine * cosine) - long_waves;
    return 1 - (1 - foam_cover) * reflected - foam_cover * foam * 0.4 * std::exp(-0.05 * f);
  };
  const Polarised flat = flat_emissivity(permittivity_, incidence);
  return {emitted(flat.vertical, coefficients_->long_waves[0], 0.07),
          emitted(flat.horizontal, coefficients_->long_waves[1],
                  1 - 0.93 * power_series(incidence, {1, -1.748e-3, -7.336e-5, 1.044e-7}))};
}

double mix_polarisations(Polarised emissivity, bool vertical_at_nadir, double scan_angle) {
  const double sine = std::sin(scan_angle * kRadiansPerDegree);
  const double vertical_share = vertical_at_nadir ? 1 - sine * sine : sine * sine;
  return emissivity.horizontal + vertical_share * (emissivity.vertical - emissivity.horizontal);
}

}  // namespace mwcdr::rtm
