// The step that takes one record or series from another, or sets records against radiosondes.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/seasonal_cycle.hpp>
#include <mwcdr/text.hpp>
#include <mwcdr/units.hpp>

#include "map_output.hpp"
#include "regrid.hpp"
#include "sondes.hpp"
#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

class Compare : public Step {
 public:
  static constexpr const char* kEndings = kTableEndings;
  explicit Compare(Context context) : Step(context), results_(context) {
    check_series_options(context);
    months_ = chosen_months(context);
  }

  static StepInfo info() {
    return {
        .name = "compare",
        .summary = "Differences between two records or series, or between records and radiosondes",
        .citation = "Mears and Wentz 2009, section 5",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .flags = MWCDR_STEP_EACH_ARGUMENT,
        .accepts = "record anomalies family_record realisation series profiles",
        .yields = "trend_map anomalies",
        .optional = "piece",
        .options = series_options(
            {{"sondes", MWCDR_OPTION_FLAG, "false",
              "the last input is radiosonde maps that are already layer equivalents"},
             {"instrument", MWCDR_OPTION_TEXT, "MSU",
              "whose weighting functions are applied to radiosondes"},
             {"method", MWCDR_OPTION_TEXT, "v4",
              "the method, which sets that instrument's views"}})};
  }

  void push(Dataset dataset) override {
    if (dataset.content() == "profiles") return profiles_.push_back(std::move(dataset));
    if (has_regional_levels(dataset)) return regional_sondes_.push_back(std::move(dataset));
    add_record(context(), dataset, collector_, records_);
  }

  void finish() override {
    blend_layers(context(), records_);
    if (!regional_sondes_.empty()) add_regional_sondes();
    if (!profiles_.empty() || context().flag("sondes")) return with_sondes();
    if (records_.size() != 2) {
      throw UsageError(
          fmt::format("compare takes two records or series, and was given {}", records_.size()));
    }
    const InputRecord& first = records_[0];
    const InputRecord& second = records_[1];
    if (first.layer != second.layer && !first.layer.empty() && !second.layer.empty()) {
      context().warn(fmt::format("{} is compared with {}", first.layer, second.layer));
    }
    require_comparable(first, second);
    if (first.has_maps() && second.has_maps()) {
      compare_maps(first, second);
    } else {
      compare_series(first, second);
    }
    results_.deliver();
  }

 private:
  // They become a table of the layer that the other input has.
  void add_regional_sondes() {
    const Dataset& sondes = regional_sondes_.front();
    if (records_.size() != 1 || regional_sondes_.size() + profiles_.size() != 1 ||
        context().flag("sondes") || !context().text("surface").empty()) {
      throw UsageError(label_of(sondes) +
                       " is compared with one record or series, and with no --sondes or --surface");
    }
    InputRecord table{label_of(sondes), records_.front().layer, "series", ""};
    table.columns = {regional_equivalent(context(), sondes, table.layer)};
    records_.push_back(std::move(table));
  }

  // The origins of the difference and of its two sides, and their common base period.
  std::pair<std::vector<Origin>, Months> origins(const Series& common) const {
    const InputRecord& first = records_[0];
    const InputRecord& second = records_[1];
    if (common.during(months_).count() == 0) {
      throw Error(
          fmt::format("{} and {} have no month in common, in any cell", first.name, second.name));
    }
    const Months wanted = chosen_base(context(), months_).value_or(months_);
    const Months base = usable_base(common, wanted);
    if (!wanted.holds(base.first) || !wanted.holds(base.last)) {
      context().warn("the base period lacks common data, so anomalies refer to " + base.text());
    }
    const std::string suffix = first.name == second.name ? " (second)" : "";
    const std::string& units = (first.has_maps() ? first : second).maps.units;
    return {{{"difference", first.layer, base.text(), true, units},
             {first.name, first.layer, base.text(), true, units},
             {second.name + suffix, second.layer, base.text(), true, units}},
            base};
  }

  // Months can be averaged to calendar years, and nothing else can be made alike.
  void require_comparable(const InputRecord& first, const InputRecord& second) const {
    const auto period = [](const InputRecord& of) {
      if (of.has_maps()) return of.maps.period;
      const int step = of.columns.front().series.step;
      return MapPeriod{step, step == 12};
    };
    const auto is_usual = [](MapPeriod of) { return of.months == 1 || of.is_calendar_year; };
    if (period(first) != period(second) && !(is_usual(period(first)) && is_usual(period(second)))) {
      throw Error(fmt::format("{} holds {}, and {} {}; average them alike", first.name,
                              period(first).text(), second.name, period(second).text()));
    }
    for (const InputRecord* record : {&first, &second}) {
      if (!record->maps.is_period_guessed ||
          (period(first) == period(second) && period(first).months == 12))
        continue;
      context().warn(fmt::format("{} has one map a year and no time bounds, and is taken for {}",
                                 record->name, record->maps.period.text()));
    }
    if (period(first) != period(second))
      context().note("one input is annual, so annual means are compared");
    const auto unit = find_conversion(second.maps.units, first.maps.units);
    if (first.has_maps() && second.has_maps() && (!unit || unit->changes_values())) {
      throw Error(fmt::format("{} is in {}, and {} in {}", first.name, first.maps.units,
                              second.name, second.maps.units));
    }
  }

  void compare_maps(const InputRecord& first, const InputRecord& second) {
    MapSeries a = first.maps;
    MapSeries b = second.maps;
    if (a.period != b.period) {
      MapSeries& monthly = a.period.months == 1 ? a : b;
      monthly = annual_means(monthly);
    }
    const Axes coarser = (b.axes.cell_width() > a.axes.cell_width() ? b : a).axes;
    const Months span = a.span.within(b.span);
    a = regridded(a.during(span), coarser);
    b = regridded(b.during(span), coarser);
    keep_common_cells(a, b);
    const auto [origin, base] = origins(a.presence());
    for (MapSeries* maps : {&a, &b}) *maps = anomalies(*maps, base).during(span.within(months_));
    const MapSeries difference = combined(a, -1, b);
    results_.add_regions(origin[0], difference);
    results_.add_regions(origin[1], a);
    results_.add_regions(origin[2], b);
    write_maps(context(), origin[0], difference, "difference", first);
  }

  // A table's first chosen column, or the mean of maps over the first chosen region and surface.
  Column column_of(const InputRecord& record) const {
    if (!record.has_maps()) {
      // Two columns of one table are compared by naming the table twice.
      const bool again = &record == &records_[1] && record.name == records_[0].name &&
                         !context().text("column").empty();
      return again ? record.columns.back() : record.columns.front();
    }
    const MapSeries maps = anomalies(record.maps, record.maps.span);
    const Region region = chosen_regions(context()).front();
    const std::string surface = chosen_surfaces(context()).front();
    return {region.name + ", " + surface,
            ZonalSums(maps, surface_cells(context(), maps.axes, surface)).mean(region)};
  }

  void compare_series(const InputRecord& first, const InputRecord& second) {
    if (!first.has_maps() && !second.has_maps() && regional_sondes_.empty())
      refuse_regions(context(), first.name);
    Column a = column_of(first);
    Column b = column_of(second);
    if (a.series.step != b.series.step) {
      for (Column* column : {&a, &b}) column->series = annual_means(column->series);
    }
    a.series = combined(a.series, 0, b.series);
    b.series = combined(b.series, 0, a.series);
    const auto [origin, base] = origins(a.series);
    for (Column* column : {&a, &b})
      column->series = anomalies(column->series, base).during(months_);
    results_.add_column(origin[0], {a.name + " less " + b.name, combined(a.series, -1, b.series)});
    results_.add_column(origin[1], a);
    results_.add_column(origin[2], b);
  }

  void with_sondes() {
    if (!context().text("surface").empty() || context().text("show") == "latitudes") {
      throw UsageError("radiosondes are compared by region, not by surface or latitude");
    }
    const auto is_table = [](const InputRecord& record) { return !record.has_maps(); };
    const size_t satellites = records_.size() - (context().flag("sondes") ? 1 : 0);
    if (satellites == 0 || std::any_of(records_.begin(), records_.end(), is_table)) {
      throw UsageError("radiosondes are compared with a satellite record's maps");
    }
    SondeTables comparison;
    for (const InputRecord& satellite : std::span(records_).first(satellites)) {
      if (context().flag("sondes"))
        comparison.add(context(), satellite, records_.back().name, records_.back().maps);
      for (const Dataset& profiles : profiles_) {
        comparison.add(context(), satellite, label_of(profiles),
                       MapSeries::of(layer_equivalent(context(), profiles, satellite.layer,
                                                      months_.within(satellite.maps.span))));
      }
    }
    if (context().text("show") == "series")
      return deliver(context(), {comparison.series()}, comparison.summaries());
    deliver(context(), comparison.summaries(), {comparison.series()});
  }

  Months months_;
  MapCollector collector_;
  std::vector<InputRecord> records_;
  std::vector<Dataset> profiles_;
  std::vector<Dataset> regional_sondes_;
  Results results_;
};

}  // namespace

const mwcdr_step* compare_step() { return describe_sink<Compare>(); }

}  // namespace mwcdr::analyse
