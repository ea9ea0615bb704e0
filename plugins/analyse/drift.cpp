// Trends by channel for nadir and limb views over tropical ocean: Mears 2007, section III.
#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/cells.hpp>
#include <mwcdr/constants.hpp>
#include <mwcdr/satellite_grid.hpp>
#include <mwcdr/seasonal_cycle.hpp>
#include <mwcdr/surface.hpp>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/zonal_means.hpp>
#include <tuple>

#include "results.hpp"
#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

constexpr double kTropicalLatitude = 30;

struct ViewSum {
  double kelvin = 0;
  double weight = 0;

  void add(double value, double latitude) {
    if (std::isnan(value)) return;
    const double area = std::cos(latitude * kRadiansPerDegree);
    kelvin += area * value;
    weight += area;
  }
};

using ViewsByMonth = std::map<int, std::vector<ViewSum>>;

// Nadir is the central 12 of 30 views and the limb the outer 8, or those shares of another scan.
// Views count equally, and a month needs them all, since each has its own temperature.
Series group_mean(const ViewsByMonth& months, bool limb) {
  Series series{months.begin()->first};
  series.values.assign(months.rbegin()->first - series.first + 1, kMissing);
  for (const auto& [month, views] : months) {
    const auto count = static_cast<double>(views.size());
    double sum = 0;
    int used = 0;
    for (size_t view = 0; view < views.size(); ++view) {
      const double from_middle = std::abs(static_cast<double>(view) - (count - 1) / 2) / count;
      if (limb ? from_middle < 11.0 / 30 : from_middle > 6.0 / 30) continue;
      sum += views[view].kelvin / views[view].weight;
      ++used;
    }
    series.values[month - series.first] = sum / used;
  }
  return series;
}

class Drift : public Step {
 public:
  static constexpr const char* kEndings = kTableEndings;
  explicit Drift(Context context) : Step(context), months_(chosen_months(context)) {}

  static StepInfo info() {
    return {.name = "drift",
            .summary =
                "Each satellite's trends by channel for nadir and limb views, over ocean from 30S "
                "to 30N",
            .citation = "Mears 2007, section III",
            .kind = MWCDR_KIND_SINK,
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "grid swath",
            .options = table_options({})};
  }

  void push(Dataset dataset) override {
    dataset.content() == "grid" ? add_grid(dataset) : add_swath(dataset);
  }

  void finish() override {
    if (sums_.empty()) throw Error("there are no data over tropical ocean in the months chosen");
    ResultTable trends{"drifts",
                       "Trends over ocean from 30S to 30N and their standard errors, in K/decade",
                       split("platform instrument channel first last n nadir nadir_stderr limb "
                             "limb_stderr limb_minus_nadir limb_minus_nadir_stderr")};
    ResultTable series{"view_series", "", split("platform instrument channel date nadir limb")};
    for (const auto& [key, months] : sums_) {
      const auto& [platform, instrument, channel] = key;
      const Series nadir = group_mean(months, false);
      const Series limb = group_mean(months, true);
      std::vector<Cell> row = {platform,
                               instrument,
                               channel,
                               format_month(months.begin()->first),
                               format_month(months.rbegin()->first),
                               nadir.count()};
      for (const Series& group : {nadir, limb, combined(limb, -1, nadir)}) {
        const Trend trend = seasonal_trend(group);
        row.insert(row.end(), {trend.slope, trend.error_ar1});
      }
      trends.rows.push_back(row);
      if (nadir.count() < kLeastMonthsForTrend)
        context().warn(platform + " has under 24 months, which is too few for a trend");
      for (const auto& entry : months) {
        const int month = entry.first;
        series.rows.push_back(
            {platform, instrument, channel, format_month(month), nadir.at(month), limb.at(month)});
      }
    }
    deliver(context(), {trends}, {series});
  }

 private:
  ViewsByMonth& channel_sums(const Dataset& dataset, int channel) {
    return sums_[{dataset.text("platform"), dataset.text("instrument"), channel}];
  }
  bool is_wanted(double time) const { return is_valid_time(time) && months_.holds(month_of(time)); }
  static std::vector<ViewSum>& sized(std::vector<ViewSum>& sums, size_t views) {
    if (sums.empty()) sums.resize(views);
    if (sums.size() != views)
      throw BadInput("has another number of views than the inputs before it");
    return sums;
  }

  // Two layers of one channel have the same view means, so counting both changes nothing.
  void add_grid(const Dataset& dataset) {
    const SatelliteGrid grid(dataset);
    const ZonalMeans views = read_view_means(dataset);
    const ChannelSum& channels = grid.processing.channels;
    if (channels.empty() || views.empty())
      throw BadInput("does not state its channel and view means");
    if (!is_one_channel(channels))
      throw BadInput(grid.layer + " is a sum of channels, and drifts are found for each channel");
    for (size_t time = 0; time < grid.months.size(); ++time) {
      const int month = grid.months[time];
      if (!months_.holds(month)) continue;
      auto& sums = sized(channel_sums(dataset, channels[0].number)[month], views.slots);
      for (size_t view = 0; view < views.slots; ++view) {
        for (int row = 0; row < kRows; ++row) {
          if (std::abs(row_latitude(row)) >= kTropicalLatitude) continue;
          sums[view].add(views.mean[views.index(time, kOceanSurface, view, row)],
                         row_latitude(row));
        }
      }
    }
  }

  void add_swath(const Dataset& dataset) {
    const Swath swath(dataset);
    const std::vector<float>& land = cell_surface(context()).land_fraction;
    std::vector<int32_t> cells(swath.latitude.size());
    find_cells(swath.latitude, swath.longitude, cells);
    for (size_t scan = 0; scan < swath.scans; ++scan) {
      if (!is_wanted(swath.time[scan])) continue;
      std::vector<size_t> chosen;
      for (size_t at = scan * swath.views; at < (scan + 1) * swath.views; ++at) {
        if (cells[at] >= 0 && land[cells[at]] < 0.5 &&
            std::abs(swath.latitude[at]) < kTropicalLatitude)
          chosen.push_back(at);
      }
      for (size_t index = 0; index < swath.channel.size() && !chosen.empty(); ++index) {
        auto& sums = sized(channel_sums(dataset, swath.channel[index])[month_of(swath.time[scan])],
                           swath.views);
        for (const size_t at : chosen)
          sums[at % swath.views].add(swath.plane(index)[at], swath.latitude[at]);
      }
    }
  }

  Months months_;
  std::map<std::tuple<std::string, std::string, int>, ViewsByMonth> sums_;
};

}  // namespace

const mwcdr_step* drift_step() { return describe_sink<Drift>(); }

}  // namespace mwcdr::analyse
