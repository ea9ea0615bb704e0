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
            .options = {kDiurnalTableOption}};
  }

  void push(Dataset grid) override {
    const Layer layer = layer_of(context(), grid);
    if (layer.by_half_scans()) return;  // its branches are left and right
    if (!grid.has("diurnal_adjustment")) throw BadInput("it was made without the diurnal step");
    const std::string instrument = grid.text("instrument");
    const std::string origin = "diurnal table: " + table_for(instrument).origin;
    if (!grid.text("note_diurnal").empty() && grid.text("note_diurnal") != origin) {
      throw UsageError(
          fmt::format("{} was made with another diurnal table; name that one", grid.input_name()));
    }
    const Names axes = {"time", "branch", "latitude", "longitude"};
    const auto temperature = grid.get<float>("brightness_temperature", axes);
    const auto added = grid.get<float>("diurnal_adjustment", axes);
    const auto count = grid.get<int32_t>("count", axes);
    std::vector<CellFit>& fits = fits_[instrument][layer.channel];
    fits.resize(kCells);
    for (size_t first = 0; first + size_t{2} * kCells <= temperature.size();
         first += size_t{2} * kCells) {
      for (size_t cell = 0; cell < kCells; ++cell) {
        const size_t up = first + cell;
        const size_t down = up + kCells;
        const double model = added[down] - added[up];
        const double residual = temperature[up] - temperature[down];
        if (std::isnan(model + residual)) continue;
        const double weight = weight_of_difference(count[up], count[down]);
        fits[cell].residual_by_model += weight * residual * model;
        fits[cell].model_squared += weight * model * model;
      }
    }
  }

  void finish() override {
    if (fits_.empty()) throw Error("no grid has ascending and descending branches to refine from");
    for (const auto& [instrument, channels] : fits_) {
      context().emit(refined(table_for(instrument), channels).to_dataset());
    }
  }

 private:
  const AdjustmentTable& table_for(const std::string& instrument) const {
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

  std::map<std::string, std::map<int, std::vector<CellFit>>> fits_;  // by instrument and channel
};

}  // namespace

const mwcdr_step* refine_diurnal_step() { return describe<RefineDiurnal>(); }

}  // namespace mwcdr::tables
