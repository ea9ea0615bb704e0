// Gathers the series and trends, and prints or writes them.
#include "results.hpp"

#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

namespace mwcdr::analyse {
namespace {

Trend trend_of(const Origin& origin, const Series& series) {
  return is_too_short(origin, series) ? Trend{.count = series.count()} : fit_trend(series);
}

std::string date_text(const Series& series, int month) {
  return format_month(month).substr(0, series.step == 12 ? 4 : 7);
}

}  // namespace

bool output_is_table(const Context& context) {
  return std::ranges::count(split(kTableEndings), output_ending(context)) > 0;
}

bool output_is_folder(const Context& context) {
  return !context.output().empty() && !output_is_one_file(context);
}

bool is_too_short(const Origin& origin, const Series& series) {
  return origin.deseasonalised && series.step == 1 && series.count() < kLeastMonthsForTrend;
}

std::vector<Option> table_options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"from", MWCDR_OPTION_TEXT, "", "the first month or year, such as 1979-01"},
              {"to", MWCDR_OPTION_TEXT, "", "the last month or year"},
              {"json", MWCDR_OPTION_FLAG, "false", "print JSON"},
              {"csv", MWCDR_OPTION_FLAG, "false", "print CSV"}});
  return own;
}

std::vector<Option> series_options(std::vector<Option> own) {
  own.insert(
      own.end(),
      {{"base", MWCDR_OPTION_TEXT, "",
        "the years to which anomalies refer, such as 1991-2020, or \"fitted\""},
       {"layer", MWCDR_OPTION_TEXT, "", "use only this layer; TTT is made from TMT and TLS"},
       {"region", MWCDR_OPTION_TEXT, "",
        "for maps: names such as tropics, bands such as 30S-30N, or all; else global"},
       {"surface", MWCDR_OPTION_TEXT, "",
        "for maps: any of all, land and ocean, separated by commas"},
       {"column", MWCDR_OPTION_TEXT, "", "for tables: the columns, by name or number"},
       {"show", MWCDR_OPTION_TEXT, "trends", "what to print", "", "trends series latitudes"}});
  return table_options(std::move(own));
}

Names chosen_surfaces(const Context& context) {
  Names surfaces = split(lower(context.text("surface")), ", ");
  for (const std::string& name : surfaces) {
    if (name == "all" || name == "land" || name == "ocean") continue;
    throw UsageError(fmt::format("surface: \"{}\" is not all, land or ocean", name));
  }
  return surfaces.empty() ? Names{"all"} : surfaces;
}

std::vector<Region> chosen_regions(const Context& context) {
  return find_regions(context, context.text("region").empty() ? "global" : context.text("region"));
}

void refuse_regions(const Context& context, const std::string& table) {
  if (context.text("region").empty() && context.text("surface").empty()) return;
  throw UsageError(table + " is a table, with no regions or surfaces: choose with --column");
}

void check_series_options(const Context& context) {
  chosen_base(context, chosen_months(context));
  chosen_surfaces(context);
  chosen_regions(context);
  if (context.flag("json") && context.flag("csv")) throw UsageError("choose json or csv, not both");
}

void deliver(const Context& context, const std::vector<ResultTable>& tables,
             const std::vector<ResultTable>& others) {
  const auto rendered = [&](bool json, bool csv) {
    if (json) return json_document(tables);
    Names texts(tables.size());
    for (size_t i = 0; i < texts.size(); ++i)
      texts[i] = csv ? tables[i].as_csv() : tables[i].as_text();
    return join(texts, "\n");
  };
  const std::string output = context.output();
  if (output_is_table(context)) {
    const std::string ending = output_ending(context);
    write_file(context.stage_file(output), rendered(ending == ".json", ending == ".csv"));
  } else if (output_is_folder(context)) {
    std::vector<ResultTable> all = tables;
    all.insert(all.end(), others.begin(), others.end());
    write_file(context.stage_file(output + "/results.json"), json_document(all));
    for (const ResultTable& table : all)
      write_file(context.stage_file(output + "/" + table.name + ".csv"), table.as_csv());
  }
  context.print(rendered(context.flag("json"), context.flag("csv")));
}

void Results::add_column(const Origin& origin, const Column& column) {
  entries_.push_back({origin, column.name, {}, "", column.series});
}

void Results::add_regions(const Origin& origin, const MapSeries& anomalies) {
  for (const std::string& surface : chosen_surfaces(context_)) {
    const ZonalSums sums(anomalies, surface_cells(context_, anomalies.axes, surface));
    for (const Region& region : chosen_regions(context_))
      entries_.push_back({origin, "", region, surface, sums.mean(region)});
    for (size_t row = 0; row < anomalies.axes.latitude.size(); ++row) {
      const Trend trend = trend_of(origin, sums.row_mean(row));
      latitudes_.rows.push_back({origin.input, origin.layer, surface, anomalies.axes.latitude[row],
                                 trend.slope, trend.error_ar1});
    }
  }
}

std::string Results::unit_text() const {
  const std::string& first = entries_.front().origin.units;
  const auto same = [&](const Entry& entry) { return entry.origin.units == first; };
  return std::ranges::all_of(entries_, same) ? first : "each input's unit";
}

std::string Results::rate_text() const {
  return unit_text() == "K" ? "K/decade" : unit_text() + " per decade";
}

ResultTable Results::trend_table() const {
  ResultTable table{"trends", "Trends and their standard errors, in " + rate_text(),
                    split("input layer column region surface first last base n trend stderr_ar1 "
                          "stderr_ols lag1 detrended_std")};
  for (const Entry& entry : entries_) {
    const Trend trend = trend_of(entry.origin, entry.series);
    const Months span = entry.series.span();
    if (std::isnan(trend.slope)) {
      context_.warn(
          fmt::format("{}: {} values are too few for a trend", entry.origin.input, trend.count));
    }
    table.rows.push_back({entry.origin.input, entry.origin.layer, entry.column, entry.region.name,
                          entry.surface, span.empty() ? "" : date_text(entry.series, span.first),
                          span.empty() ? "" : date_text(entry.series, span.last), entry.origin.base,
                          trend.count, trend.slope, trend.error_ar1, trend.error_ols, trend.lag1,
                          trend.scatter});
    if (unit_text() != "K") table.rows.back().emplace_back(entry.origin.units);
  }
  if (unit_text() != "K") table.columns.emplace_back("unit");
  return table;
}

ResultTable Results::series_table() const {
  ResultTable table{"series", "Anomalies, in " + unit_text(), {"date"}};
  std::map<int, std::string> dates;
  for (const Entry& entry : entries_) {
    std::string name = entry.column.empty() ? entry.region.name : entry.column;
    if (!entry.surface.empty() && entry.surface != "all") name += " " + entry.surface;
    if (entries_.front().origin.input != entries_.back().origin.input)
      name.insert(0, entry.origin.input + " ");
    table.columns.push_back(name);
    const Months span = entry.series.span();
    for (int month = span.first; month <= span.last; month += entry.series.step) {
      dates[month] = std::max(dates[month], date_text(entry.series, month));
    }
  }
  for (const auto& [month, date] : dates) {
    table.rows.push_back({date});
    for (const Entry& entry : entries_) table.rows.back().emplace_back(entry.series.at(month));
  }
  return table;
}

std::string Results::rss_layout(const Entry& entry) {
  const auto latitude = [](double degrees) {
    return fmt::format("{:5.1f}{}", std::abs(degrees), degrees < 0 ? 'S' : 'N');
  };
  const std::string layer = join(split(printable(entry.origin.layer)), " ");
  std::string text = fmt::format(
      "Channel = {0}\nRegion  = {1}\nLatitude Range = {2}\nyear  mon  {0} Anomaly ({4})\n{3}\n",
      layer,
      entry.column.empty() ? entry.region.name + ", " + entry.surface : printable(entry.column),
      entry.column.empty() ? latitude(entry.region.south) + " to " + latitude(entry.region.north)
                           : "not stated",
      std::string(42, '-'), entry.origin.units);
  const Months span = entry.series.span();
  for (int month = span.first; month <= span.last; month += entry.series.step) {
    const double value = entry.series.at(month);
    text += fmt::format("{:4}{:4}{:10.4f}\n", month / 12, month % 12 + 1,
                        std::isnan(value) ? -99.9 : value);
  }
  return text;
}

void Results::deliver() const {
  const auto has_values = [](const Entry& entry) { return entry.series.count() > 0; };
  if (std::none_of(entries_.begin(), entries_.end(), has_values))
    throw Error("there are no values in the months and regions chosen");
  const std::string show = context_.text("show");
  const std::string output = context_.output();
  if (show == "latitudes" && latitudes_.rows.empty())
    throw UsageError("trends by latitude need maps, not a table");
  Names texts(entries_.size());
  for (size_t i = 0; i < texts.size(); ++i) {
    texts[i] = rss_layout(entries_[i]);
    if (output_is_folder(context_))
      write_file(context_.stage_file(fmt::format("{}/series_{}.txt", output, i + 1)), texts[i]);
  }
  ResultTable series = series_table();
  if (texts.size() == 1) series.own_text = texts[0];
  ResultTable latitudes = latitudes_;
  latitudes.title = "Trends by latitude, in " + rate_text();
  std::vector<ResultTable> shown, others;
  for (const ResultTable& table : {trend_table(), series, latitudes}) {
    if (!table.rows.empty()) (table.name == show ? shown : others).push_back(table);
  }
  analyse::deliver(context_, shown, others);
}

}  // namespace mwcdr::analyse
