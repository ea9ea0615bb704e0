// The step that gathers its inputs' figures into one HTML page.
#include <fmt/core.h>

#include <mwcdr/names.hpp>
#include <mwcdr/output.hpp>
#include <mwcdr/step.hpp>
#include <mwcdr/text.hpp>
#include <set>

#include "html.hpp"
#include "quality_section.hpp"

namespace mwcdr::report {
namespace {

class Report : public Step {
 public:
  static constexpr const char* kEndings = ".html .htm";
  explicit Report(Context context) : Step(context), path_(context.output()) {
    if (path_.empty()) throw UsageError("name the output with -o");
    if (!output_is_one_file(context)) path_ += "/report.html";
    chosen_base(context, chosen_months(context));
  }

  static StepInfo info() {
    return {
        .name = "report",
        .summary =
            "Writes one self-contained HTML page of series, trends, maps and merge diagnostics",
        .kind = MWCDR_KIND_SINK,
        .scope = MWCDR_SCOPE_ALL,
        .accepts =
            "record anomalies family_record realisation merge_parameters swath grid level2 level3",
        .optional = "piece",
        .options = {
            {"base", MWCDR_OPTION_TEXT, "1979-1998", "years to which anomalies refer"},
            {"from", MWCDR_OPTION_TEXT, "", "the first month or year of the report's trends"},
            {"to", MWCDR_OPTION_TEXT, "", "the last month or year of the report's trends"}}};
  }

  void push(Dataset dataset) override {
    const std::string content = dataset.content();
    simulated_ |= !dataset.text(names::kSimulated).empty();
    if (content == "merge_parameters") return;  // the record beside it has them too
    if (content == "swath" || content == "grid" || content.starts_with("level")) {
      // Platforms come one after another, so the last one's maps are complete.
      const std::string platform =
          dataset.text("platform").substr(0, dataset.text("platform").find(" > "));
      if (std::exchange(platform_, platform) != platform) close_mosaics();
      return mosaics_.add(context(), dataset);
    }
    const std::optional<MapSeries> maps = collector_.add(dataset);
    if (!maps) return;
    if (maps->units != "K") throw BadInput("it is in " + maps->units + ", and is no temperature");
    if (!collector_.remark().empty())
      context().warn(label_of(dataset) + ": " + collector_.remark());
    const Section section = record_section(context(), dataset, *maps);
    (content == "anomalies" ? anomalies_ : records_).push_back(section);
    quality_.add(dataset, section.title);
  }

  void finish() override {
    close_mosaics();
    std::set<std::string> layers;
    for (const Section& section : records_) layers.insert(section.title);
    for (const Section& section : anomalies_) {
      if (!layers.contains(section.title)) records_.push_back(section);
    }
    std::multimap<std::string, Section> by_title;
    for (Section& section : records_) by_title.emplace(section.title, section);
    std::vector<Section> sections;
    for (const auto& entry : by_title) sections.push_back(entry.second);
    sections.insert(sections.end(), maps_.begin(), maps_.end());
    if (sections.empty())
      throw Error("there is nothing to report on: give a record, swath, grid or hydrology file");
    if (const std::optional<Section> quality = quality_.section(context()))
      sections.push_back(*quality);
    write_file(context().stage_file(path_), page(sections));
  }

 private:
  void close_mosaics() {
    for (Section& section : mosaics_.take_sections()) maps_.push_back(std::move(section));
  }

  std::string page(const std::vector<Section>& sections) const {
    std::string links;
    std::string body;
    for (size_t i = 0; i < sections.size(); ++i) {
      if (sections.size() > 1)
        links += fmt::format("<a href=\"#part{}\">{}</a>", i, escaped(sections[i].title));
      body += fmt::format("<section id=\"part{}\">{}\n{}</section>\n", i,
                          element("h2", sections[i].title), sections[i].html);
    }
    return fmt::format(
        R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,"><title>{0}</title>
<style>{1}</style></head>
<body>{2}<header><h1>{0}</h1><p>Made by mwcdr {3}</p>{4}<nav>{5}</nav></header>
<main>{6}</main></body></html>
)",
        records_.empty() ? "Microwave sounder maps" : "Layer temperatures",
        context().table("report/style.css", read_text), coastlines(context()), MWCDR_VERSION,
        simulated_
            ? "<p class=\"warning\">SIMULATED data: they say nothing about the real climate.</p>"
            : "",
        links, body);
  }

  std::string path_;
  std::string platform_;
  bool simulated_ = false;
  std::vector<Section> records_, anomalies_, maps_;
  Mosaics mosaics_;
  QualitySection quality_;
  MapCollector collector_{true};
};

}  // namespace
}  // namespace mwcdr::report

MWCDR_PLUGIN("report", MWCDR_VERSION, mwcdr::describe_sink<mwcdr::report::Report>())
