// Carries mean elements forward in time, to a position, an ascending node or a mean height.
#include <algorithm>
#include <mwcdr/error.hpp>
#include <mwcdr/sgp4.hpp>

namespace mwcdr::orbit {
namespace {

constexpr double kRadius = 6378.135;         // km
constexpr double kKe = 0.07436691613317342;  // sqrt(GM), in Earth radii and minutes
constexpr double kJ2 = 0.001082616;
constexpr double kJ3OverJ2 = -0.00000253881 / kJ2;
constexpr double kJ4 = -0.00000165597;

double square(double value) { return value * value; }
double cube(double value) { return value * value * value; }
double axis_for(double motion) { return std::pow(kKe / motion, 2.0 / 3); }

// The elements hold Kozai's mean motion.
double brouwer_motion(const Elements& elements) {
  const double j2_term = 0.75 * kJ2 * (3 * square(std::cos(elements.inclination)) - 1) /
                         std::pow(1 - square(elements.eccentricity), 1.5);
  const double first_axis = axis_for(elements.mean_motion);
  const double delta = j2_term / square(first_axis);
  const double axis = first_axis * (1 - delta / 3 - square(delta) - 134 * cube(delta) / 81);
  return elements.mean_motion / (1 + j2_term / square(axis));
}

// Kepler's equation for the eccentric anomaly plus the argument of perigee.
double solve_kepler(double mean_argument, double ex, double ey) {
  double angle = mean_argument;
  for (int pass = 0; pass < 10; ++pass) {
    const double sine = std::sin(angle);
    const double cosine = std::cos(angle);
    const double step =
        (mean_argument - ey * cosine + ex * sine - angle) / (1 - ex * cosine - ey * sine);
    angle += std::clamp(step, -0.95, 0.95);
    if (std::abs(step) < 1e-12) break;
  }
  return angle;
}

}  // namespace

// After the secular effects of gravity and drag.
struct Sgp4::MeanOrbit {
  double axis;
  double eccentricity;
  double perigee;
  double node;
  double argument;  // mean anomaly plus argument of perigee, not wrapped
};

Sgp4::Sgp4(const Elements& elements)
    : elements_(elements), motion_(brouwer_motion(elements)), axis_(axis_for(motion_)) {
  if (!(kTurn / motion_ < 225 && axis_ > 1)) {
    throw BadInput("the elements are not those of a near-Earth satellite");
  }
  const double cosine = std::cos(elements.inclination);
  find_rates(cosine);
  find_drag_terms(cosine);
}

void Sgp4::find_rates(double cosine) {
  const double c2 = square(cosine);
  const double beta = std::sqrt(1 - square(elements_.eccentricity));
  const double per_p2 = 1 / square(axis_ * square(beta));
  const double first = 1.5 * kJ2 * per_p2 * motion_;
  const double second = 0.5 * first * kJ2 * per_p2;
  const double fourth = -0.46875 * kJ4 * square(per_p2) * motion_;
  anomaly_rate_ = motion_ + 0.5 * first * beta * (3 * c2 - 1) +
                  second * beta * (13 - 78 * c2 + 137 * c2 * c2) / 16;
  perigee_rate_ = -0.5 * first * (1 - 5 * c2) + second * (7 - 114 * c2 + 395 * c2 * c2) / 16 +
                  fourth * (3 - 36 * c2 + 49 * c2 * c2);
  node_rate_ = cosine * (-first + 0.5 * second * (4 - 19 * c2) + 2 * fourth * (3 - 7 * c2));
}

void Sgp4::find_drag_terms(double cosine) {
  const double e = elements_.eccentricity;
  const double beta2 = 1 - e * e;
  const double perigee_height = (axis_ * (1 - e) - 1) * kRadius;
  // The atmosphere's density falls as the fourth power of the height above s.
  const double s_height = std::clamp(perigee_height - 78, 20.0, 78.0);
  const double s = 1 + s_height / kRadius;
  const double xi = 1 / (axis_ - s);
  eta_ = axis_ * e * xi;
  const double eta2 = square(eta_);
  const double psi2 = std::abs(1 - eta2);
  const double density = square(square((120 - s_height) / kRadius * xi));
  const double scale = density / std::pow(psi2, 3.5);
  const double legendre = 3 * square(cosine) - 1;

  c1_ = elements_.drag * scale * motion_ *
        (axis_ * (1 + 1.5 * eta2 + e * eta_ * (4 + eta2)) +
         0.375 * kJ2 * xi / psi2 * legendre * (8 + 3 * eta2 * (8 + eta2)));
  const double oblateness = -3 * legendre * (1 - 2 * e * eta_ + eta2 * (1.5 - 0.5 * e * eta_)) +
                            0.75 * (1 - square(cosine)) * (2 * eta2 - e * eta_ * (1 + eta2)) *
                                std::cos(2 * elements_.perigee);
  c4_ = 2 * motion_ * scale * axis_ * beta2 *
        (eta_ * (2 + 0.5 * eta2) + e * (0.5 + 2 * eta2) - kJ2 * xi / (axis_ * psi2) * oblateness);
  node_drag_ = -5.25 * kJ2 * motion_ * cosine * c1_ / (square(axis_) * beta2);
  longitude_drag_[0] = 1.5 * c1_;
  if (perigee_height < 220) return;

  c5_ = 2 * scale * axis_ * beta2 * (1 + 2.75 * (eta2 + e * eta_) + e * eta_ * eta2);
  if (e > 1e-4) {
    const double c3 = -2 * density * xi * kJ3OverJ2 * motion_ * std::sin(elements_.inclination) / e;
    perigee_drag_ = elements_.drag * c3 * std::cos(elements_.perigee);
    anomaly_drag_ = -2.0 / 3 * density * elements_.drag / (e * eta_);
  }
  const double d2 = 4 * axis_ * xi * square(c1_);
  const double d3 = d2 * xi * c1_ * (17 * axis_ + s) / 3;
  const double d4 = d2 * square(xi * c1_) * axis_ * (221 * axis_ + 31 * s) / 6;
  d_ = {d2, d3, d4};
  longitude_drag_[1] = d2 + 2 * square(c1_);
  longitude_drag_[2] = (3 * d3 + c1_ * (12 * d2 + 10 * square(c1_))) / 4;
  longitude_drag_[3] =
      (3 * d4 + 12 * c1_ * d3 + 6 * d2 * d2 + 15 * square(c1_) * (2 * d2 + square(c1_))) / 5;
}

Sgp4::MeanOrbit Sgp4::mean_orbit(double minutes) const {
  const double t = minutes;
  const double free_anomaly = elements_.mean_anomaly + anomaly_rate_ * t;
  const double shift =
      perigee_drag_ * t + anomaly_drag_ * (cube(1 + eta_ * std::cos(free_anomaly)) -
                                           cube(1 + eta_ * std::cos(elements_.mean_anomaly)));
  const double anomaly = free_anomaly + shift;
  const double perigee = elements_.perigee + perigee_rate_ * t - shift;
  const std::array<double, 4>& l = longitude_drag_;
  const double loss = c4_ * t + c5_ * (std::sin(anomaly) - std::sin(elements_.mean_anomaly));
  return {.axis = axis_ * square(1 - t * (c1_ + t * (d_[0] + t * (d_[1] + t * d_[2])))),
          .eccentricity = elements_.eccentricity - elements_.drag * loss,
          .perigee = perigee,
          .node = elements_.node + t * (node_rate_ + t * node_drag_),
          .argument =
              anomaly + perigee + motion_ * t * t * (l[0] + t * (l[1] + t * (l[2] + t * l[3])))};
}

Vector Sgp4::position(double time) const {
  const Vector decayed{std::nan(""), std::nan(""), std::nan("")};
  const MeanOrbit mean = mean_orbit((time - elements_.epoch) / 60);
  if (!(mean.eccentricity >= -0.001 && mean.eccentricity < 1)) return decayed;
  const double e = std::max(mean.eccentricity, 1e-6);
  const double cosine = std::cos(elements_.inclination);
  const double sine = std::sin(elements_.inclination);

  // Long-period terms, from J3.
  const double j3_term = -0.5 * kJ3OverJ2 * sine / (mean.axis * (1 - e * e));
  const double ex = e * std::cos(mean.perigee);
  const double ey = e * std::sin(mean.perigee) + j3_term;
  const double argument =
      mean.argument + 0.5 * j3_term * ex * (3 + 5 * cosine) / std::max(1 + cosine, 1.5e-12);

  const double angle = solve_kepler(std::fmod(argument, kTurn), ex, ey);
  const double beta = std::sqrt(1 - ex * ex - ey * ey);
  const double lead = (ex * std::sin(angle) - ey * std::cos(angle)) / (1 + beta);
  const double radius = mean.axis * (1 - ex * std::cos(angle) - ey * std::sin(angle));
  const double u = std::atan2(std::sin(angle) - ey - ex * lead, std::cos(angle) - ex + ey * lead);

  // Short-period terms, from J2.
  const double p = mean.axis * square(beta);
  const double k = 0.5 * kJ2 / square(p);
  const double r = radius * (1 - 1.5 * k * beta * (3 * square(cosine) - 1)) +
                   0.5 * k * p * square(sine) * std::cos(2 * u);
  const double along = u - 0.25 * k * (7 * square(cosine) - 1) * std::sin(2 * u);
  const double node = mean.node + 1.5 * k * cosine * std::sin(2 * u);
  const double tilt = elements_.inclination + 1.5 * k * cosine * sine * std::cos(2 * u);
  if (!(r >= 1)) return decayed;

  const Vector to_node{std::cos(node), std::sin(node), 0};
  const Vector ahead{-to_node.y * std::cos(tilt), to_node.x * std::cos(tilt), std::sin(tilt)};
  return (to_node * std::cos(along) + ahead * std::sin(along)) * (r * kRadius);
}

Node Sgp4::node_near(double time) const {
  const double argument = mean_orbit((time - elements_.epoch) / 60).argument;
  const double turns = std::round(argument / kTurn);
  time -= (argument / kTurn - turns) * period();
  for (int pass = 0; pass < 3; ++pass) {
    const Vector at = position(time);
    time -= at.z / (at.length() * std::sin(elements_.inclination)) * period() / kTurn;
  }
  // Epochs are mostly put at a node, and then carry the number of the orbit that begins there.
  const double epoch_turns = std::floor(mean_orbit(0).argument / kTurn + 0.002);
  const double orbit = elements_.revolution + turns - epoch_turns;
  return {time, place(time).longitude, std::abs(orbit) < 1e9 ? static_cast<int>(orbit) : 0};
}

double Sgp4::mean_height(double time) const {
  constexpr int kPoints = 16;
  double sum = 0;
  for (int point = 0; point < kPoints; ++point)
    sum += place(time + period() * point / kPoints).height;
  return sum / kPoints;
}

}  // namespace mwcdr::orbit
