// The step that fits half-scan weights to two instruments' zonal means in their common months.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/layers.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/zonal_means.hpp>

#include "steps.hpp"
#include "view_weights.hpp"

namespace mwcdr::tables {
namespace {

constexpr int kBands = kRows / 2;  // of 5 degrees

// One satellite-month: for ocean and low land and each band, the mean of each view and its mirror.
using FoldedViews = std::array<std::vector<double>, 2 * kBands>;

FoldedViews fold_views(const ZonalMeans& means, size_t time) {
  const size_t views = means.slots;
  FoldedViews folded;
  for (size_t place = 0; place < folded.size(); ++place) {
    const auto band_mean = [&](size_t view) {
      const size_t first = means.index(time, place / kBands, view, place % kBands * 2);
      double sum = 0;
      double count = 0;
      for (const size_t i : {first, first + 1}) {
        if (!(means.count[i] > 0)) continue;
        sum += means.count[i] * means.mean[i];
        count += means.count[i];
      }
      return sum / count;
    };
    for (size_t view = 0; view < (views + 1) / 2; ++view) {
      folded[place].push_back((band_mean(view) + band_mean(views - 1 - view)) / 2);
    }
  }
  return folded;
}

std::array<double, 2 * kBands> band_areas(const CellSurface& surface) {
  std::array<double, 2 * kBands> areas{};
  for (int cell = 0; cell < kCells; ++cell) {
    const int kind = grid_surface(surface.land_fraction[cell], surface.terrain_height[cell]);
    if (kind == kHighLandSurface) continue;
    areas[kind * kBands + cell / kColumns / 2] += cell_area(cell / kColumns);
  }
  return areas;
}

class ViewWeightsStep : public Step {
 public:
  static constexpr const char* kEndings = ".toml .txt .dat .asc .csv .out";

  static StepInfo info() {
    return {
        .name = "view-weights",
        .summary = "Fits an instrument's half-scan weights to match another's layer",
        .citation = "Mears and Wentz 2009, 2b",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .accepts = "grid",
        .required = "view_mean view_count",
        .options = {
            {"layer", MWCDR_OPTION_TEXT, "TLT", "the half-scan layer"},
            {"method", MWCDR_OPTION_TEXT, "v4", "the method that gives the reference's weights"},
            {"reference", MWCDR_OPTION_TEXT, "",
             "instrument to match; else the one that starts first"},
            {"views", MWCDR_OPTION_INTEGER, "8", "views to weight, from each edge inward"},
            {"smoothness", MWCDR_OPTION_NUMBER, "0.02",
             "rms mismatch that costs as much as a step of 1 between weights", "K"},
            {"definitions", MWCDR_OPTION_PATH, "",
             "layer definitions with the reference's weights, in place of its own"},
        }};
  }

  explicit ViewWeightsStep(Context context) : Step(context), layer_(upper(context.text("layer"))) {
    find_method(context, context.text("method"));
    if (context.integer("views") < 2) throw UsageError("views must be at least 2");
    if (const double weight = context.number("smoothness"); !(weight >= 0 && weight <= 1e6)) {
      throw UsageError("smoothness must be from 0 to 1e6");
    }
  }

  void push(Dataset dataset) override {
    const SatelliteGrid grid(dataset);
    if (grid.layer != layer_) return;
    const ZonalMeans views = read_view_means(dataset);
    if (views.count.empty() || views.surfaces <= kLowLandSurface)
      throw BadInput("it must have view_mean and view_count, over ocean and over land");
    for (size_t time = 0; time < grid.months.size(); ++time) {
      instruments_[grid.processing.instrument][grid.months[time]][grid.platform] =
          fold_views(views, time);
    }
  }

  void finish() override {
    const auto [reference, other] = sides();
    const Layer layer = reference_layer(reference);
    std::vector<ViewEquation> equations;
    std::vector<int> months;
    for (const auto& [month, platforms] : instruments_[reference]) {
      const size_t before = equations.size();
      for (const auto& [first, wanted] : platforms) {
        for (const auto& [second, seen] : instruments_[other][month]) {
          add_equations(layer, wanted, seen, equations);
        }
      }
      if (equations.size() > before) months.push_back(month);
    }
    if (equations.empty()) throw Error(reference + " and " + other + " have no month in common");
    const ViewWeights fit = fit_view_weights(equations, context().number("smoothness"));
    Names weights;
    for (const double weight : fit.weights) weights.push_back(fmt::format("{:.7f}", weight));
    const std::string text = fmt::format(
        "# {} fitted to {} in {}: rms mismatch {:.4f} K\n[{}]\nhalf_scan_weights = [{}]\n", other,
        reference, format_months(months), fit.rms, layer_, join(weights));
    context().print(text);
    if (!context().output().empty()) write_file(context().stage_file(context().output()), text);
  }

 private:
  // The reference, and the instrument to be fitted.
  std::pair<std::string, std::string> sides() const {
    if (instruments_.size() != 2) {
      throw Error(fmt::format("this needs {} grids with view means from two instruments, not {}",
                              layer_, instruments_.size()));
    }
    const auto& [first, first_months] = *instruments_.begin();
    const auto& [second, second_months] = *instruments_.rbegin();
    const std::string named = upper(context().text("reference"));
    const int lead = second_months.begin()->first - first_months.begin()->first;
    if (named == first || (named.empty() && lead > 0)) return {first, second};
    if (named == second || (named.empty() && lead < 0)) return {second, first};
    throw UsageError(fmt::format("reference must name {} or {}", first, second));
  }

  Layer reference_layer(const std::string& instrument) const {
    const Method& method = find_method(context(), context().text("method"));
    for (const Layer& layer :
         find_layers(context(), instrument, method, context().text("definitions"))) {
      if (layer.name == layer_ && layer.by_half_scans()) return layer;
    }
    throw Error(fmt::format("{} has no half-scan weights for {}", instrument, layer_));
  }

  void add_equations(const Layer& layer, const FoldedViews& wanted, const FoldedViews& seen,
                     std::vector<ViewEquation>& equations) const {
    const auto views = static_cast<size_t>(context().integer("views"));
    if (views > seen[0].size() || layer.views.size() > wanted[0].size()) {
      throw Error("the grids have too few views for these weights");
    }
    const auto areas = band_areas(cell_surface(context()));
    for (size_t place = 0; place < areas.size(); ++place) {
      ViewEquation equation{areas[place], 0, {seen[place].begin(), seen[place].begin() + views}};
      for (size_t i = 0; i < layer.views.size(); ++i) {
        equation.wanted += layer.weights[i] * wanted[place].at(layer.views[i]);
      }
      const auto is_known = [](double kelvin) { return std::isfinite(kelvin); };
      if (equation.area > 0 && is_known(equation.wanted) &&
          std::all_of(equation.views.begin(), equation.views.end(), is_known)) {
        equations.push_back(std::move(equation));
      }
    }
  }

  std::string layer_;
  // By instrument, month and platform.
  std::map<std::string, std::map<int, std::map<std::string, FoldedViews>>> instruments_;
};

}  // namespace

const mwcdr_step* view_weights_step() { return describe_sink<ViewWeightsStep>(); }

}  // namespace mwcdr::tables
