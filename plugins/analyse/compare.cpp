#include <fmt/core.h>

#include <cmath>
#include <mwcdr/text.hpp>

#include "regrid.hpp"
#include "results.hpp"
#include "sondes.hpp"
#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

// Of the years that have all their months.
Series annual_means(const Series& series) {
  if (series.step == 12) return series;
  Series years{series.first / 12 * 12, 12};
  for (int january = years.first; january <= series.span().last; january += 12) {
    double sum = 0;
    for (int month = january; month < january + 12; ++month) sum += series.at(month);
    years.values.push_back(sum / 12);
  }
  return years;
}

class Compare : public Step {
 public:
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
        .accepts = "record anomalies family_record realisation series profiles",
        .yields = "trend_map anomalies",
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
    add_subject(context(), dataset, subjects_);
  }

  void finish() override {
    blend_layers(context(), subjects_);
    if (!profiles_.empty() || context().flag("sondes")) return with_sondes();
    if (subjects_.size() != 2) {
      throw UsageError(
          fmt::format("compare takes two records or series, and was given {}", subjects_.size()));
    }
    const Subject& first = subjects_[0];
    const Subject& second = subjects_[1];
    if (first.layer != second.layer && !first.layer.empty() && !second.layer.empty()) {
      context().warn(fmt::format("{} is compared with {}", first.layer, second.layer));
    }
    if (first.has_maps() && second.has_maps()) {
      compare_maps(first, second);
    } else {
      compare_series(first, second);
    }
    results_.deliver();
  }

 private:
  // The origins of the difference and of its two sides, and their common base period.
  std::pair<std::vector<Origin>, Months> origins(const Series& common) const {
    const Subject& first = subjects_[0];
    const Subject& second = subjects_[1];
    if (common.during(months_).count() == 0) {
      throw Error(fmt::format("{} and {} have no month in common", first.name, second.name));
    }
    const Months wanted = chosen_base(context(), months_).value_or(months_);
    const Months base = usable_base(common, wanted);
    if (!wanted.holds(base.first) || !wanted.holds(base.last)) {
      context().warn("the base period lacks common data, so anomalies refer to " + base.text());
    }
    const std::string suffix = first.name == second.name ? " (second)" : "";
    return {{{"difference", first.layer, base.text(), true},
             {first.name, first.layer, base.text(), true},
             {second.name + suffix, second.layer, base.text(), true}},
            base};
  }

  void compare_maps(const Subject& first, const Subject& second) {
    const Axes& coarser =
        (second.maps.axes.cell_width() > first.maps.axes.cell_width() ? second : first).maps.axes;
    const Months span = first.maps.span().within(second.maps.span());
    Maps a = regridded(first.maps.during(span), coarser);
    Maps b = regridded(second.maps.during(span), coarser);
    keep_common_cells(a, b);
    const auto [origin, base] = origins(a.presence());
    for (Maps* maps : {&a, &b}) {
      make_anomalies(*maps, base);
      *maps = maps->during(span.within(months_));
    }
    Maps difference = a;
    for (size_t i = 0; i < b.values.size(); ++i) difference.values[i] -= b.values[i];
    results_.add_regions(origin[0], difference);
    results_.add_regions(origin[1], a);
    results_.add_regions(origin[2], b);
    results_.emit_maps(origin[0], difference, "difference");
  }

  // A table's first chosen column, or the mean of maps over the first chosen region and surface.
  Column column_of(const Subject& subject) const {
    if (!subject.has_maps()) {
      // Two columns of one table are compared by naming the table twice.
      const bool again = &subject == &subjects_[1] && subject.name == subjects_[0].name &&
                         !context().text("column").empty();
      return again ? subject.columns.back() : subject.columns.front();
    }
    Maps maps = subject.maps;
    make_anomalies(maps, maps.span());
    const Region region = chosen_regions(context()).front();
    const std::string surface = chosen_surfaces(context()).front();
    return {region.name + ", " + surface,
            ZonalSums(maps, surface_cells(context(), maps.axes, surface)).mean(region)};
  }

  void compare_series(const Subject& first, const Subject& second) {
    if (!first.has_maps() && !second.has_maps()) refuse_regions(context(), first.name);
    Column a = column_of(first);
    Column b = column_of(second);
    if (a.series.step != b.series.step) {
      context().note("one series is annual, so annual means are compared");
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
    const auto is_table = [](const Subject& subject) { return !subject.has_maps(); };
    const size_t satellites = subjects_.size() - (context().flag("sondes") ? 1 : 0);
    if (satellites == 0 || std::any_of(subjects_.begin(), subjects_.end(), is_table)) {
      throw UsageError("radiosondes are compared with a satellite record's maps");
    }
    SondeTables tables;
    for (const Subject& satellite : std::span(subjects_).first(satellites)) {
      if (context().flag("sondes"))
        tables.add(context(), satellite, subjects_.back().name, subjects_.back().maps);
      for (const Dataset& profiles : profiles_) {
        tables.add(context(), satellite, label_of(profiles),
                   layer_equivalent(context(), profiles, satellite.layer,
                                    months_.within(satellite.maps.span())));
      }
    }
    if (context().text("show") == "series")
      return deliver(context(), {tables.series()}, tables.sheets());
    deliver(context(), tables.sheets(), {tables.series()});
  }

  Months months_;
  std::vector<Subject> subjects_;
  std::vector<Dataset> profiles_;
  Results results_;
};

}  // namespace

const mwcdr_step* compare_step() { return describe<Compare>(); }

}  // namespace mwcdr::analyse
