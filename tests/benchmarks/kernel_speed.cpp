// For kernel_speed.py: takes an AMSU-A orbit through the kernels of angle, diurnal and grid, and
// times each.
#include <mwcdr/host.h>

#include <ctime>
#include <numeric>

#include "fast/angle.hpp"
#include "fast/cell_sums.hpp"
#include "fast/diurnal.hpp"
#include "month_sums.hpp"
#include "science/layer_values.hpp"

namespace {

using namespace mwcdr;

constexpr size_t kViews = 30;
const std::vector<int32_t> kChannels = {5, 7, 9};

template <class Work>
double processor_seconds(const Work& work) {
  timespec start, end;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
  work();
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
  return static_cast<double>(end.tv_sec - start.tv_sec) +
         1e-9 * static_cast<double>(end.tv_nsec - start.tv_nsec);
}

Instrument amsu_a() {
  Instrument instrument{"AMSU-A", kViews, 8, 10.0 / 3, 3.3, {}, {}};
  for (int view = 0; view < instrument.views; ++view)
    instrument.nominal_incidence.push_back(1.15 * std::abs(instrument.scan_angle(view)));
  return instrument;
}

struct Month {
  explicit Month(const std::string& products)
      : angles(AdjustmentTable::read(products + "/angle/AMSU-A.nc", kAngleTable)),
        cycles(AdjustmentTable::read(products + "/diurnal/AMSU-A.nc", kDiurnalTable)) {}

  double angle(const Swath& swath, bool plain) {
    const adjust::ChannelViews none{std::vector<double>(kViews), std::vector<double>(kViews)};
    const adjust::AngleModel model{
        instrument, angles, kChannels, {none, none, none}, [](int) { return 0.0; }};
    std::vector<float> to_nadir(swath.temperature.size(), kMissing);
    return processor_seconds([&] {
      plain ? adjust::adjust_angles(swath, model, to_nadir)
            : adjust::fast::adjust_angles(swath, model, to_nadir, angle_walk);
    });
  }

  double diurnal(const Swath& swath, bool plain) {
    const adjust::DiurnalModel model{instrument, cycles, kChannels, 0};
    added.assign(swath.temperature.size(), kMissing);
    return processor_seconds([&] {
      plain ? adjust::adjust_local_times(swath, model, added)
            : adjust::fast::adjust_local_times(swath, model, added, diurnal_walk);
    });
  }

  // TMT, TTS, TLS and TLT.
  double cell_sums(const Swath& swath, bool plain) {
    std::vector<int> wide(24);
    std::iota(wide.begin(), wide.end(), 3);
    const std::vector<int> slant = {6, 7, 8, 9, 20, 21, 22, 23};
    const std::vector<double> weights(8, 0.125);
    std::vector<float> taper(cells.size());
    grid::taper_half_scans(swath.latitude, kViews, weights.size(), taper);
    const auto add = plain ? grid::add_scan : grid::fast::add_scan;
    double seconds = 0;
    for (size_t index = 0; index < layers.size(); ++index) {
      std::vector<float> kelvin(cells.size(), 250);
      if (index < 3)
        grid::select_views(swath.plane(index), {}, kViews, index < 2 ? wide : slant, kelvin);
      const grid::LayerSwath layer{kViews,
                                   cells,
                                   swath.ascending,
                                   kelvin,
                                   swath.target_temperature,
                                   std::span(added).subspan(index % 3 * cells.size(), cells.size()),
                                   std::span(weights).first(index < 3 ? 0 : 8),
                                   taper};
      seconds += processor_seconds([&] {
        for (size_t scan = 0; scan < swath.scans; ++scan) add(layer, scan, layers[index]);
      });
    }
    return seconds;
  }

  double view_sums(const Swath& swath, bool plain) {
    return processor_seconds([&] {
      const std::vector<int32_t> places = grid::ViewSums::find_places(cells, kViews, bands);
      for (size_t index = 0; index < views.size(); ++index)
        (plain ? grid::add_views : grid::fast::add_views)(places, swath.plane(index),
                                                          views[index].sums);
    });
  }

  Instrument instrument = amsu_a();
  AdjustmentTable angles, cycles;
  adjust::fast::TableWalk angle_walk, diurnal_walk;
  std::vector<float> added;
  std::vector<int32_t> cells;
  std::vector<uint8_t> bands =
      grid::bands_of(std::vector<float>(kCells), std::vector<float>(kCells));
  std::array<grid::CellSums, 4> layers;
  std::vector<grid::ViewSums> views{3, grid::ViewSums(kViews)};
};

}  // namespace

// `seconds` gets the times of the angle and diurnal adjustments, and of the sums by cell and view.
extern "C" [[gnu::visibility("default")]] void time_orbit(const char* products, bool plain,
                                                          size_t scans, const double* time,
                                                          const int8_t* ascending,
                                                          const float* latitude,
                                                          const float* longitude, double* seconds) {
  dataset_api = mwcdr_dataset_functions();
  static Month month(products);
  const Dataset data = make_swath({"", "", "", kChannels, {0, 0, 0}, scans, kViews, true});
  const Swath swath(data);
  std::copy_n(time, scans, swath.time.begin());
  std::copy_n(ascending, scans, swath.ascending.begin());
  std::copy_n(latitude, scans * kViews, swath.latitude.begin());
  std::copy_n(longitude, scans * kViews, swath.longitude.begin());
  std::ranges::fill(swath.height, 833);
  std::ranges::fill(swath.temperature, 250);
  std::ranges::fill(swath.target_temperature, 285);
  seconds[0] = month.angle(swath, plain);
  seconds[1] = month.diurnal(swath, plain);
  month.cells.resize(swath.latitude.size());
  find_cells(swath.latitude, swath.longitude, month.cells);
  seconds[2] = month.cell_sums(swath, plain);
  seconds[3] = month.view_sums(swath, plain);
}
