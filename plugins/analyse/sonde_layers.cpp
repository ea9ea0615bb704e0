// Weights radiosondes' pressure levels and surface into the layer that a satellite sees.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/record.hpp>
#include <mwcdr/rtm/channel_model.hpp>
#include <mwcdr/sonde_profiles.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/table.hpp>
#include <mwcdr/text.hpp>
#include <numeric>

#include "results.hpp"
#include "sondes.hpp"

namespace mwcdr::analyse {
namespace {

// A month needs the levels that carry this share of the weight; the rest is interpolated.
constexpr double kLeastWeightShare = 0.8;

// Where each level's weight goes, given those that a sonde has: all that lies between two of them
// is shared linearly in ln p, and all beyond the ends goes to the nearest.
std::vector<double> level_weights(const std::vector<double>& pressure,
                                  const std::vector<double>& fine, double surface_weight) {
  std::vector<double> weights(pressure.size());
  const auto log_of = [&](size_t level) {
    return std::log(std::min<double>(pressure[level], kStandardPressure));
  };
  weights[0] = surface_weight;
  for (size_t layer = 0; layer < fine.size(); ++layer) {
    const double at = rtm::layer_grid().log_middle[layer];
    size_t upper = 0;
    while (upper < pressure.size() && log_of(upper) > at) ++upper;
    if (upper == 0 || upper == pressure.size()) {
      weights[upper == 0 ? 0 : upper - 1] += fine[layer];
      continue;
    }
    const double share = (log_of(upper - 1) - at) / (log_of(upper - 1) - log_of(upper));
    weights[upper] += share * fine[layer];
    weights[upper - 1] += (1 - share) * fine[layer];
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return weights;
}

// A layer's weighting function in the standard atmosphere, over one surface.
class LayerWeights {
 public:
  LayerWeights(const Context& context, const std::string& layer, bool land) {
    const Table& blends = context.table("analysis/blends.csv", Table::read);
    bool is_blend = false;
    for (size_t row = 0; row < blends.rows(); ++row) {
      if (blends.text(row, "blend") != layer) continue;
      is_blend = true;
      add(context, blends.text(row, "layer"), blends.number(row, "weight"), land);
    }
    if (!is_blend) add(context, layer, 1, land);
  }

  // For pressures from the bottom up. The weights sum to 1.
  const std::vector<double>& on(const std::vector<double>& pressure) {
    std::vector<double>& weights = known_[pressure];
    if (weights.empty()) weights = level_weights(pressure, fine_, surface_);
    return weights;
  }

  // Of the air above a pressure, as a share of all.
  double share_above(double pressure) const {
    double above = 0;
    double all = std::abs(surface_);
    for (size_t i = 0; i < fine_.size(); ++i) {
      all += std::abs(fine_[i]);
      if (rtm::layer_grid().middle[i] < pressure) above += std::abs(fine_[i]);
    }
    return above / all;
  }

 private:
  void add(const Context& context, const std::string& name, double factor, bool land) {
    const Instrument& instrument = find_instrument(context, context.text("instrument"));
    for (const Layer& layer :
         find_layers(context, instrument.name, find_method(context, context.text("method")))) {
      if (layer.name != name) continue;
      rtm::Column column = rtm::standard_atmosphere();
      column.land_fraction = land ? 1 : 0;
      for (const auto& [number, share] : layer.channels()) {
        const rtm::Weights weights =
            rtm::ChannelModel(rtm::find_coefficients(context), instrument.channel(number))
                .weights(column, rtm::layer_views(instrument, layer, false));
        for (size_t i = 0; i < fine_.size(); ++i) fine_[i] += factor * share * weights.layers[i];
        surface_ += factor * share * weights.skin;
      }
      return;
    }
    throw UsageError(
        fmt::format("{} has no layer \"{}\": name one with --layer", instrument.name, name));
  }

  std::vector<double> fine_ = std::vector<double>(rtm::kLayers);
  double surface_ = 0;
  std::map<std::vector<double>, std::vector<double>> known_;
};

struct Level {
  double pressure;
  Series anomalies;
};

// One site's layer anomaly in a month, from the levels that it ever reports.
double weighted_levels(const std::vector<Level>& levels, int month, LayerWeights& weights) {
  std::vector<double> all, present, values;
  for (const Level& level : levels) {
    all.push_back(level.pressure);
    if (std::isnan(level.anomalies.at(month))) continue;
    present.push_back(level.pressure);
    values.push_back(level.anomalies.at(month));
  }
  if (present.empty() || weights.share_above(present.back()) > 0.5) return kMissing;
  const std::vector<double>& usual = weights.on(all);
  double share = 0;
  for (size_t i = 0; i < all.size(); ++i) {
    share += std::abs(usual[i]) *
             ((std::isnan(levels[i].anomalies.at(month)) ? 0 : 1) - kLeastWeightShare);
  }
  if (share < 0) return kMissing;
  return std::inner_product(values.begin(), values.end(), weights.on(present).begin(), 0.0);
}

// The levels that a site reports, from the bottom up, as anomalies from all of `span`.
std::vector<Level> site_levels(const Dataset& profiles, const std::vector<int>& months, size_t site,
                               Months span) {
  const auto pressure = profiles.get<double>("pressure", {"level"});
  const auto values = profiles.get<float>("temperature", {"time", "level", "site"});
  const size_t sites = profiles.dimension("site");
  std::vector<Level> levels;
  for (size_t level = 0; level < pressure.size(); ++level) {
    Series series{span.first, 1, std::vector<double>(span.last - span.first + 1, kMissing)};
    for (size_t i = 0; i < months.size(); ++i) {
      if (span.holds(months[i]))
        series.values[months[i] - span.first] =
            values[(i * pressure.size() + level) * sites + site];
    }
    if (series.count() == 0 || !(pressure[level] > 0)) continue;
    const auto higher = std::find_if(levels.begin(), levels.end(), [&](const Level& other) {
      return other.pressure < pressure[level];
    });
    levels.insert(higher, {pressure[level], anomalies(series, span)});
  }
  return levels;
}

// A record with the sondes' own grid, or the standard one for stations, and each site's cell in it.
Dataset empty_layer(const Dataset& profiles, Months span, std::vector<int32_t>& cells) {
  const std::vector<double> latitude = profiles.variable("latitude").numbers();
  const std::vector<double> longitude = profiles.variable("longitude").numbers();
  const double width = profiles.number("grid_columns");
  Dataset layer;
  std::vector<int> months(span.last - span.first + 1);
  std::iota(months.begin(), months.end(), span.first);
  add_month_coordinate(layer, months);
  cells.resize(latitude.size());
  if (width >= 1 && width <= static_cast<double>(cells.size())) {
    const auto columns = static_cast<size_t>(width);
    layer.set_dimension("latitude", cells.size() / columns);
    layer.set_dimension("longitude", columns);
    const std::span<double> rows = layer.add<double>("latitude", {"latitude"});
    for (size_t row = 0; row < rows.size(); ++row) rows[row] = latitude[row * columns];
    std::copy_n(longitude.begin(), columns, layer.add<double>("longitude", {"longitude"}).begin());
    std::iota(cells.begin(), cells.begin() + rows.size() * columns, 0);
  } else {
    add_cell_coordinates(layer);
    find_cells(std::vector<float>(latitude.begin(), latitude.end()),
               std::vector<float>(longitude.begin(), longitude.end()), cells);
  }
  return layer;
}

}  // namespace

bool has_regional_levels(const Dataset& dataset) {
  return dataset.content() == "series" &&
         !dataset.get_optional<double>("south", {"column"}).empty();
}

Column regional_equivalent(const Context& context, const Dataset& series,
                           const std::string& layer) {
  const Region region = chosen_regions(context).front();
  const auto pressure = series.get<double>("pressure", {"column"});
  const auto south = series.get<double>("south", {"column"});
  const auto north = series.get<double>("north", {"column"});
  const std::vector<Column> columns = all_columns(series);
  std::vector<Level> levels;  // RATPAC-A has them from the bottom up.
  Names on_offer;
  for (size_t i = 0; i < columns.size(); ++i) {
    if (i == 0 || pressure[i] > pressure[i - 1]) on_offer.push_back(split(columns[i].name).at(0));
    if (south[i] == region.south && north[i] == region.north)
      levels.push_back({pressure[i], columns[i].series});
  }
  if (levels.empty()) {
    throw UsageError(
        fmt::format("{} has no region {}, only {}", label_of(series), region.name, join(on_offer)));
  }
  LayerWeights weights(context, layer, true);
  Series equivalent = levels.front().anomalies;
  for (size_t i = 0; i < equivalent.values.size(); ++i)
    equivalent.values[i] = weighted_levels(levels, equivalent.month(i), weights);
  return {region.name + ", sondes", equivalent};
}

Maps layer_equivalent(const Context& context, const Dataset& profiles, const std::string& layer,
                      Months months) {
  std::vector<int> stated;
  for (const double time : profiles.get<double>("time", {"time"}))
    stated.push_back(is_valid_time(time) ? month_of(time) : -1);
  const auto [first, last] = std::minmax_element(stated.begin(), stated.end());
  const Months span = stated.empty() ? Months{0, -1} : months.within({*first, *last});
  if (span.empty())
    throw Error(label_of(profiles) + " has no month in common with the satellite data");
  const auto pressure = profiles.get<double>("pressure", {"level"});
  if (std::count(pressure.begin(), pressure.end(), kSurfaceLevel) == 0) {
    context.note(label_of(profiles) +
                 " has no surface temperatures, so its lowest level stands for them");
  }
  std::vector<int32_t> cells;
  Dataset result = empty_layer(profiles, span, cells);
  const auto means = Record::add_to(result, "").values;
  const size_t map_size = means.size() / (span.last - span.first + 1);
  std::vector<float> counts(means.size());
  LayerWeights land(context, layer, true), ocean(context, layer, false);
  const auto latitude = profiles.get<double>("latitude", {"site"});
  const auto longitude = profiles.get<double>("longitude", {"site"});
  for (size_t site = 0; site < cells.size(); ++site) {
    const std::vector<Level> levels = site_levels(profiles, stated, site, span);
    if (levels.empty() || cells[site] < 0) continue;
    const bool on_land =
        land_mask(context).land_fraction(latitude[site], longitude[site], 1.25, 1.25) >= 0.5;
    for (int month = span.first; month <= span.last; ++month) {
      const double value = weighted_levels(levels, month, on_land ? land : ocean);
      if (std::isnan(value)) continue;
      const size_t at = (month - span.first) * map_size + cells[site];
      const double before = counts[at] > 0 ? means[at] : 0;
      means[at] = static_cast<float>(before + (value - before) / ++counts[at]);
    }
  }
  return Maps::read(result);
}

}  // namespace mwcdr::analyse
