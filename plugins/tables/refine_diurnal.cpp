// Scales each cell's diurnal cycle to fit the observed ascending-minus-descending differences.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/adjustment_table.hpp>
#include <mwcdr/cells.hpp>

#include "grid_facts.hpp"
#include "steps.hpp"

namespace mwcdr::tables {
namespace {

// The pull toward a factor of 1: weather of about 2 K in each footprint,
// against a doubt of 0.5 in the factor. A cell where the table has little signal keeps it.
constexpr double kPull = (2 / 0.5) * (2 / 0.5);  // K^2
constexpr double kLargestFactor = 4;

struct CellFit {
  double residual_by_model = 0;
  double model_squared = 0;

  double factor() const {
    return std::clamp(1 + residual_by_model / (model_squared + kPull), 0.0, kLargestFactor);
  }
};

class RefineDiurnal : public Step {
 public:
  using Step::Step;

  static StepInfo info() {
    return {.name = "refine-diurnal",
            .summary =
                "Scales the diurnal table that grids were made with, cell by cell, to their "
                "ascending-minus-descending differences",
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "grid",
            .yields = "table",
            .options = {kDiurnalTableOption, kGridLayersOption}};
  }

  void push(Dataset dataset) override {
    const SatelliteGrid grid(dataset);
    const GridChannel channel = channel_of(context(), grid);
    if (channel.by_half_scans) return;  // its branches are left and right
    if (!dataset.has(names::kDiurnalAdjustment))
      throw BadInput("it was made without the diurnal step");
    if (!dataset.has(names::kCount) || grid.branch_count != 2)
      throw BadInput("it must have counts, and an ascending and a descending branch");
    const AdjustmentTable*& table = tables_[grid.processing.instrument];
    if (table == nullptr) table = &table_for(grid);
    if (!grid.diurnal_table.empty() && !table->is_named_by(grid.diurnal_table)) {
      throw UsageError(fmt::format("{} was made with another diurnal table; name that one",
                                   dataset.input_name()));
    }
    std::vector<CellFit>& fits = fits_[grid.processing.instrument][channel.number];
    fits.resize(kCells);
    for (const GridMaps& maps : grid.maps) {
      for (size_t up = 0, down = kCells; up < kCells; ++up, ++down) {
        const double model = maps.diurnal_adjustment[down] - maps.diurnal_adjustment[up];
        const double residual = maps.temperature[up] - maps.temperature[down];
        if (std::isnan(model + residual)) continue;
        const double weight = weight_of_difference(maps.count[up], maps.count[down]);
        fits[up].residual_by_model += weight * residual * model;
        fits[up].model_squared += weight * model * model;
      }
    }
  }

  void finish() override {
    if (fits_.empty()) throw Error("no grid has ascending and descending branches to refine from");
    for (const auto& [instrument, channels] : fits_) {
      context().emit(refined(*tables_.at(instrument), channels).to_dataset());
    }
  }

 private:
  // The user's, or the default of the version that made the grid.
  const AdjustmentTable& table_for(const SatelliteGrid& grid) const {
    const std::string& instrument = grid.processing.instrument;
    const std::string earlier = fmt::format("diurnal/0.1/{}.nc", instrument);
    if (context().text("table").empty() && context().has_data(earlier)) {
      const AdjustmentTable& table =
          find_table(context(), kDiurnalTable, instrument, context().find_data(earlier).path);
      if (table.is_named_by(grid.diurnal_table)) return table;
    }
    return find_table(context(), kDiurnalTable, instrument, context().text("table"));
  }

  AdjustmentTable refined(const AdjustmentTable& old,
                          const std::map<int, std::vector<CellFit>>& fits) const {
    AdjustmentTable table(old.kind, old.instrument, old.channels);
    table.origin = old.origin + "; scaled to ascending-minus-descending differences";
    for (size_t channel = 0; channel < old.channels.size(); ++channel) {
      const auto fit = fits.find(old.channels[channel]);
      if (fit == fits.end()) {
        context().note(fmt::format("{} channel {} has no grids, and keeps its diurnal cycle",
                                   old.instrument, old.channels[channel]));
      }
      for (size_t cell = 0; cell < kCells; ++cell) {
        const auto factor = static_cast<float>(fit == fits.end() ? 1 : fit->second[cell].factor());
        for (int month = 0; month < 12; ++month) {
          const auto terms = old.at(channel, month, old.zone_of_cell[cell]);
          std::transform(terms.begin(), terms.end(), table.at(channel, month, cell).begin(),
                         [&](float term) { return factor * term; });
        }
      }
    }
    return table;
  }

  std::map<std::string, const AdjustmentTable*> tables_;             // by instrument
  std::map<std::string, std::map<int, std::vector<CellFit>>> fits_;  // by instrument and channel
};

}  // namespace

const mwcdr_step* refine_diurnal_step() { return describe<RefineDiurnal>(); }

}  // namespace mwcdr::tables
