// Fits roll and view offsets to the zonal means by view that grids keep.
//
// It uses the ocean within 60 degrees of the equator. The two ends of a scan lie over an hour apart
// in local time, so over land any error in the diurnal table would pass for roll.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/scan_corrections.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/typed_rows.hpp>
#include <mwcdr/zonal_means.hpp>
#include <set>

#include "grid_facts.hpp"
#include "steps.hpp"

namespace mwcdr::tables {
namespace {

constexpr double kFitLatitude = 60;

struct Ratio {
  double top = 0;
  double bottom = 0;

  void add(double weight, double numerator, double denominator) {
    top += weight * numerator;
    bottom += weight * denominator;
  }
};

// One latitude band of one month.
struct ViewMeans {
  std::vector<double> mean;
  std::vector<double> count;
  std::array<double, 4> terms;  // of the angle table

  // The model's departure from nadir.
  double limb(double incidence) const {
    const double v = 1 - std::cos(incidence * kRadiansPerDegree);
    return v * (terms[0] + v * (terms[1] + v * (terms[2] + v * terms[3])));
  }
};

std::array<double, 4> ocean_terms(const AdjustmentTable& table, size_t channel, int month, int row,
                                  const CellSurface& surface) {
  std::array<double, 4> terms{};
  double total = 0;
  for (int cell = row * kColumns; cell < (row + 1) * kColumns; ++cell) {
    const double weight = surface.land_fraction[cell] < 0.5F ? 1 : 1e-6;
    const auto values = table.at(channel, month, table.zone_of_cell[cell]);
    for (size_t k = 0; k < terms.size(); ++k) terms[k] += weight * values[k];
    total += weight;
  }
  for (double& term : terms) term /= total;
  return terms;
}

// Right minus left is regressed on what one degree of roll would make of it by the table. The mean
// of the two sides, which roll hardly changes, shows how much steeper the real limb curve is.
struct RollFit {
  Ratio asymmetry;
  Ratio steepness;

  void add(const RollFit& other) {
    asymmetry.add(1, other.asymmetry.top, other.asymmetry.bottom);
    steepness.add(1, other.steepness.top, other.steepness.bottom);
  }
  // NaN if there are no data.
  double degrees() const {
    const double factor = std::clamp(steepness.top / steepness.bottom, 0.8, 1.25);
    return asymmetry.top / asymmetry.bottom / factor;
  }
};

void add_roll(const ViewMeans& band, const Instrument& instrument, RollFit& roll) {
  const int middle = instrument.views / 2;
  if (band.count[middle] == 0) return;
  const double centre = band.mean[middle] - band.limb(instrument.nominal_incidence[middle]);
  for (int left = 0, right = instrument.views - 1; left < right; ++left, --right) {
    const double weight = weight_of_difference(band.count[left], band.count[right]);
    if (weight == 0) continue;
    const double incidence = instrument.nominal_incidence[right];
    const double magnification = std::tan(incidence * kRadiansPerDegree) /
                                 std::tan(instrument.scan_angle(right) * kRadiansPerDegree);
    const double effect =
        band.limb(incidence + magnification) - band.limb(incidence - magnification);
    roll.asymmetry.add(weight, effect * (band.mean[right] - band.mean[left]), effect * effect);
    const double limb = band.limb(incidence);
    roll.steepness.add(weight, limb * ((band.mean[left] + band.mean[right]) / 2 - centre),
                       limb * limb);
  }
}

// What each view lacks of the middle of the scan, once the model has referred both to nadir.
void add_offsets(const ViewMeans& band, const Instrument& instrument, std::vector<Ratio>& offsets) {
  const auto at_nadir = [&](int view) {
    return band.mean[view] - band.limb(instrument.nominal_incidence[view]);
  };
  const int left = (instrument.views - 1) / 2;
  const int right = instrument.views / 2;
  offsets.resize(instrument.views);
  for (int view = 0; view < instrument.views; ++view) {
    const double weight =
        weight_of_difference(band.count[view], std::min(band.count[left], band.count[right]));
    if (weight > 0)
      offsets[view].add(weight, (at_nadir(left) + at_nadir(right)) / 2 - at_nadir(view), 1);
  }
}

class FitScan : public Step {
 public:
  static constexpr const char* kEndings = "";
  explicit FitScan(Context context) : Step(context), half_window_(context.integer("window") / 2) {
    if (context.integer("window") < 1) throw UsageError("window must be at least 1 month");
  }

  static StepInfo info() {
    return {
        .name = "fit-scan",
        .summary = "Fits roll and cross-track offsets to grids, and saves them for the angle step",
        .citation = "Schabel, Mears and Wentz 2002; RSS C-ATBD (CDRP-ATBD-0201 Rev. 2), 3.4.1.1",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "grid",
        .options = {{"fit", MWCDR_OPTION_TEXT, "",
                     "what to fit, in place of the instrument's usual", "", "roll offsets"},
                    {"window", MWCDR_OPTION_INTEGER, "13",
                     "the length of the running mean that smooths the roll", "months"},
                    kAngleTableOption,
                    kGridLayersOption}};
  }

  void push(Dataset dataset) override {
    const SatelliteGrid grid(dataset);
    const ZonalMeans views = read_view_means(dataset);
    if (views.count.empty() || grid.view_angle_reference != names::kNominal) {
      throw BadInput("it has no means by view at their nominal angles, as mwcdr grid makes them");
    }
    if (!grid.scan_corrections.empty() && grid.scan_corrections != names::kNone) {
      throw BadInput("its scans are corrected already; fit to grids made without scan-corrections");
    }
    const int channel = channel_of(context(), grid).number;
    for (size_t time = 0; time < grid.months.size(); ++time) {
      // Two layers may share a channel.
      if (seen_.emplace(grid.platform, channel, grid.months[time]).second)
        add_month(grid, views, time, channel);
    }
  }

  void finish() override {
    const std::string roll = roll_rows();
    const std::string offsets = offset_rows();
    if (roll.empty() && offsets.empty()) {
      throw Error("no grid has ocean within 60 degrees of the equator to fit to");
    }
    // Both are always written, so that neither is left over from an earlier fit.
    save(kRollFile, "platform,month,roll_deg\n" + roll);
    save(kOffsetsFile, "platform,channel,view,offset_k\n" + offsets);
  }

 private:
  bool fits_roll(const std::string& instrument) const {
    if (!context().text("fit").empty()) return context().text("fit") == "roll";
    for (const DataFile& file : context().find_all_data("adjust/scan_errors.csv")) {
      const Table& table = context().table(file.path, Table::read);
      for (size_t row = 0; row < table.rows(); ++row) {
        if (same_name(table.text(row, "instrument"), instrument)) {
          return table.choice(row, "fit", {"roll", "offsets"}) == 0;
        }
      }
    }
    return false;
  }

  void add_month(const SatelliteGrid& grid, const ZonalMeans& views, size_t time, int channel) {
    const Instrument& instrument = find_instrument(context(), grid.processing.instrument);
    if (views.slots != static_cast<size_t>(instrument.views))
      throw BadInput(fmt::format("view_mean and view_count must have {} views", instrument.views));
    const int month = grid.months[time];
    const auto& table =
        find_table(context(), kAngleTable, instrument.name, context().text("table"));
    const size_t index = table.index_of(channel, month % 12);
    const CellSurface& surface = cell_surface(context());
    const bool is_roll = fits_roll(instrument.name);
    for (int row = 0; row < kRows; ++row) {
      if (std::abs(row_latitude(row)) > kFitLatitude) continue;
      ViewMeans band{{}, {}, ocean_terms(table, index, month % 12, row, surface)};
      for (int view = 0; view < instrument.views; ++view) {
        const size_t i = views.index(time, kOceanSurface, view, row);
        band.mean.push_back(views.mean[i]);
        band.count.push_back(std::isnan(views.mean[i]) ? 0 : views.count[i]);
      }
      if (is_roll) {
        add_roll(band, instrument, roll_[grid.platform][month]);
      } else {
        add_offsets(band, instrument, offsets_[{grid.platform, channel}]);
      }
    }
  }

  std::string roll_rows() const {
    std::string rows;
    for (const auto& [platform, months] : roll_) {
      RollFit overall;
      for (const auto& [month, own] : months) {
        RollFit near;
        for (const auto& [other, sums] : months) {
          if (std::abs(other - month) <= half_window_) near.add(sums);
        }
        if (std::isnan(near.degrees())) continue;
        rows +=
            fmt::format("{},{},{:.4f}\n", csv_text(platform), format_month(month), near.degrees());
        overall.add(own);
      }
      if (std::isnan(overall.degrees())) continue;
      context().print(fmt::format("{}: mean roll {:+.3f} degrees\n", platform, overall.degrees()));
    }
    return rows;
  }

  std::string offset_rows() const {
    std::string rows;
    for (const auto& [key, views] : offsets_) {
      const auto& [platform, channel] = key;
      if (std::any_of(views.begin(), views.end(), [](Ratio view) { return view.bottom == 0; })) {
        context().warn(
            fmt::format("channel {} of {} gets no offsets: a view has no data over the ocean",
                        channel, platform));
        continue;
      }
      double largest = 0;
      for (size_t view = 0; view < views.size(); ++view) {
        const double offset = views[view].top / views[view].bottom;
        rows += fmt::format("{},{},{},{:.4f}\n", csv_text(platform), channel, view + 1, offset);
        largest = std::max(largest, std::abs(offset));
      }
      context().print(
          fmt::format("{} channel {}: view offsets up to {:.2f} K\n", platform, channel, largest));
    }
    return rows;
  }

  void save(const char* name, const std::string& text) const {
    if (context().output().empty()) throw UsageError("give a folder for the corrections with -o");
    write_file(context().stage_file(context().output() + "/" + name), text);
  }

  int64_t half_window_;
  std::set<std::tuple<std::string, int, int>> seen_;
  std::map<std::string, std::map<int, RollFit>> roll_;                 // by platform and month
  std::map<std::pair<std::string, int>, std::vector<Ratio>> offsets_;  // by platform and channel
};

}  // namespace

const mwcdr_step* fit_scan_step() { return describe_sink<FitScan>(); }

}  // namespace mwcdr::tables
