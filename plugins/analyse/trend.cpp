// The step that fits trends to records and series.
#include <fmt/core.h>

#include <mwcdr/seasonal_cycle.hpp>

#include "map_output.hpp"
#include "steps.hpp"

namespace mwcdr::analyse {
namespace {

class Trends : public Step {
 public:
  static constexpr const char* kEndings = kTableEndings;
  explicit Trends(Context context) : Step(context), results_(context) {
    check_series_options(context);
    months_ = chosen_months(context);
    base_ = chosen_base(context, months_);
  }

  static StepInfo info() {
    return {.name = "trend",
            .summary =
                "Anomalies, regional series and trends, with errors that allow for autocorrelation",
            .kind = MWCDR_KIND_SINK,
            .scope = MWCDR_SCOPE_ALL,
            .accepts = "record anomalies family_record realisation series",
            .yields = "trend_map anomalies",
            .optional = "piece",
            .options = series_options()};
  }

  void push(Dataset dataset) override { add_record(context(), dataset, collector_, records_); }

  void finish() override {
    blend_layers(context(), records_);
    for (InputRecord& record : records_) {
      if (record.has_maps()) add_maps(record);
      for (const Column& column : record.columns) add_column(record, column);
    }
    results_.deliver();
  }

 private:
  // Settles the base period, and notes it in `origin`.
  Months base_for(Origin& origin, const Series& present, Months wanted) const {
    const Months base = usable_base(present, wanted);
    if (!wanted.holds(base.first) || !wanted.holds(base.last)) {
      context().warn(fmt::format("{}: the base period lacks data, so anomalies refer to {}",
                                 origin.input, base.text()));
    }
    origin.base = base.text();
    origin.deseasonalised = true;
    return base;
  }

  void add_column(const InputRecord& record, Column column) {
    Origin origin{record.name, record.layer, ""};
    refuse_regions(context(), record.name);
    Series& series = column.series;
    if (series.during(months_).count() > 0 && (base_ || is_absolute(series))) {
      series = anomalies(series, base_for(origin, series, base_.value_or(months_)));
    } else {
      check_for_seasons(record.name, column.name, series);
    }
    series = series.during(months_);
    results_.add_column(origin, column);
  }

  void add_maps(InputRecord& record) {
    MapSeries maps = std::move(record.maps);
    Origin origin{.input = record.name, .layer = record.layer, .units = maps.units};
    const Series present = maps.presence();
    if (present.during(months_).count() == 0) {
      context().skip("has no data in the months chosen", record.name);
      return;
    }
    if (base_ || maps.is_absolute)
      maps = anomalies(maps, base_for(origin, present, base_.value_or(kUsualBase)));
    maps = maps.during(months_.within(maps.span));
    results_.add_regions(origin, maps);
    if (!origin.deseasonalised) check_for_seasons(record.name, "its mean", results_.last_series());
    write_maps(context(), origin, maps, new_stem(record), record);
  }

  void check_for_seasons(const std::string& input, const std::string& what,
                         const Series& series) const {
    if (!has_seasonal_cycle(series)) return;
    context().warn(fmt::format("{}: {} has a seasonal cycle, which --base fitted would take out",
                               input, what));
  }

  std::string new_stem(const InputRecord& record) {
    std::string stem = record.name.substr(0, record.name.find(".nc"));
    if (record.name.find(" + ") != std::string::npos) stem = record.layer;
    std::replace(stem.begin(), stem.end(), ' ', '_');
    const int uses = ++stems_[stem];
    return uses == 1 ? stem : fmt::format("{}_{}", stem, uses);
  }

  Months months_;
  std::optional<Months> base_;
  MapCollector collector_;
  std::vector<InputRecord> records_;
  std::map<std::string, int> stems_;
  Results results_;
};

}  // namespace

const mwcdr_step* trend_step() { return describe_sink<Trends>(); }

}  // namespace mwcdr::analyse
