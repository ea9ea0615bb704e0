// The angle kernel. It holds incidence angles as versines, 1 - cos(incidence), and needs no
// arcsine.
#include "fast/angle.hpp"

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/parallel.hpp>

namespace mwcdr::adjust::fast {
namespace {

// 1 + height / R.
float orbit_ratio(float height, float latitude) {
  const float sine = cosine_and_sine(latitude / 360).sine;
  return 1 + height * std::sqrt(1 - static_cast<float>(kEccentricitySquared) * sine * sine) /
                 static_cast<float>(kEarthEquatorialRadius);
}

MWCDR_VECTORISED void find_versines(float ratio, std::span<const float> scan_sines, float* result) {
  const size_t count = scan_sines.size();
#pragma omp simd
  for (size_t view = 0; view < count; ++view) {
    const float sine = ratio * scan_sines[view];
    result[view] = 1 - std::sqrt(1 - sine * sine);
  }
}

class ActualVersines {
 public:
  ActualVersines(const Swath& swath, const AngleModel& model) : swath_(swath), model_(model) {}

  const float* of(const ScanRun& run) {
    aim(month_of(swath_.time[run.first_scan]));
    versines_.resize(run.footprints + sines_.size());
    for (size_t scan = run.first_scan; scan < run.first_scan + run.scans; ++scan) {
      float* row = &versines_[(scan - run.first_scan) * swath_.views];
      if (is_orbit_height(swath_.height[scan])) {
        const float latitude =
            latitude_below_satellite(swath_.latitude.subspan(scan * swath_.views, swath_.views));
        find_versines(orbit_ratio(swath_.height[scan], latitude), sines_, row);
      } else {
        from_zenith_angles(scan, row);
      }
    }
    return versines_.data();
  }

 private:
  void aim(int month) {
    if (std::exchange(month_, month) == month) return;
    const double roll = model_.roll(month);
    sines_.assign(whole_lanes(swath_.views), 0);
    for (int view = 0; view < model_.instrument.views; ++view) {
      const double angle = model_.instrument.scan_angle(view) + roll;
      sines_[view] = static_cast<float>(std::sin(angle * kRadiansPerDegree));
    }
  }

  void from_zenith_angles(size_t scan, float* row) const {
    for (int view = 0; view < model_.instrument.views; ++view) {
      const double zenith = swath_.zenith_angle[scan * swath_.views + view];
      const double unrolled = std::sin(model_.instrument.scan_angle(view) * kRadiansPerDegree);
      const double sine =
          std::sin(zenith * kRadiansPerDegree) * (unrolled == 0 ? 1 : sines_[view] / unrolled);
      row[view] = static_cast<float>(1 - std::sqrt(1 - sine * sine));
    }
  }

  const Swath& swath_;
  const AngleModel& model_;
  int month_ = -1;
  std::vector<float> sines_;  // of each view's scan angle and the roll
  std::vector<float> versines_;
};

// What is the same in every run, for each footprint.
struct ViewTerms {
  explicit ViewTerms(const AngleModel& model) {
    std::vector<double> versines = model.instrument.nominal_incidence;
    for (double& angle : versines) angle = 1 - std::cos(angle * kRadiansPerDegree);
    nominal = repeat_for_run(versines);
    for (const ChannelViews& channel : model.views) {
      offset.push_back(repeat_for_run(channel.offset));
      spillover.push_back(repeat_for_run(channel.spillover));
    }
  }

  std::vector<float> nominal;                 // versine
  std::vector<std::vector<float>> offset;     // by channel
  std::vector<std::vector<float>> spillover;  // by channel
};

using LimbTerms = TermLanes<kAngleTable.terms>;

[[gnu::always_inline]] inline void limb_lanes(const LimbTerms& terms, const FloatLanes& versine,
                                              FloatLanes& effect) {
  effect = versine * terms.rows[kAngleTable.terms - 1];
#pragma GCC unroll 8
  for (size_t k = kAngleTable.terms - 1; k > 0; --k)
    effect = versine * (terms.rows[k - 1] + effect);
}

MWCDR_VECTORISED void refer_to_nominal(const ScanRun& run, const float* actual,
                                       const ViewTerms& views) {
  const size_t count = run.footprints;
  const int32_t* zone_start = run.zone_start;
  const float* nominal = views.nominal.data();
  for (size_t channel = 0; channel < run.temperature.size(); ++channel) {
    const float* terms = run.terms + channel * kAngleTable.terms;
    const float* offsets = views.offset[channel].data();
    const float* spillovers = views.spillover[channel].data();
    float* temperature = run.temperature[channel];
    float* adjustment = run.adjustment[channel];
    for (size_t i = 0; i < count; i += kLanes) {
      FloatLanes nominal_versine, actual_versine, offset, spillover, at_nominal, at_actual;
      load_lanes(nominal + i, kLanes, nominal_versine);
      load_lanes(actual + i, kLanes, actual_versine);
      load_lanes(offsets + i, kLanes, offset);
      load_lanes(spillovers + i, kLanes, spillover);
      const LimbTerms limb(terms, zone_start + i);
      limb_lanes(limb, nominal_versine, at_nominal);
      limb_lanes(limb, actual_versine, at_actual);
      apply(at_nominal - at_actual + offset, spillover - at_nominal, count - i, temperature + i,
            adjustment + i);
    }
  }
}

}  // namespace

void adjust_angles(const Swath& swath, const AngleModel& model, std::span<float> to_nadir,
                   TableWalk& walk) {
  ActualVersines actual(swath, model);
  const ViewTerms views(model);
  walk.walk(swath, model.table, model.channels, to_nadir,
            [&](const ScanRun& run) { refer_to_nominal(run, actual.of(run), views); });
}

}  // namespace mwcdr::adjust::fast
