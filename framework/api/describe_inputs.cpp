// mwcdr info: what each file is.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/calendar.hpp>
#include <mwcdr/text.hpp>

#include "api/handles.hpp"
#include "core/json.hpp"
#include "run/survey.hpp"

namespace mwcdr::host {
namespace {

// Decodes the part too, since only that shows its size and whether it is whole.
Json describe_part(Run& run, const FoundPart& part, InputBuffers& buffers) {
  const auto time = [](double value) {
    return std::isnan(value) ? Json() : Json(format_time(value));
  };
  Json facts = {{"file", part.name()},
                {"decoder", part.decoder != nullptr ? part.decoder->type->name : ""},
                {"content", part.is_companion ? "companion" : part.kind->content},
                {"platform", part.kind->platform},
                {"instrument", part.kind->instrument},
                {"start", time(part.start)},
                {"end", time(part.end)},
                {"dimensions", Json::object()},
                {"variables", Json::array()}};
  if (part.is_companion) return facts;
  const Emit emit = [&](DatasetPtr dataset) {
    for (const Dimension& axis : dataset->dimensions) facts["dimensions"][axis.name] = axis.length;
    facts["variables"].clear();
    for (const Variable& variable : dataset->variables) facts["variables"].push_back(variable.name);
    if (dataset->has_attribute("layer")) facts["layer"] = dataset->text("layer");
  };
  WorkLog log;
  log.month = std::isnan(part.start) ? std::nullopt : std::optional(month_of(part.start));
  Instances instances(run, log);
  try {
    read_part(part, {.emit = &emit}, instances, run, buffers);
  } catch (const BadInput& error) {
    run.reporter.say(skipped(part.name(), error.what()));
    facts["error"] = error.what();
  }
  return facts;
}

std::string part_as_text(const Json& facts) {
  std::string text = printable(facts["file"].get<std::string>()) + "\n";
  for (const auto& [key, value] : facts.items()) {
    Names words;
    for (const auto& [name, item] : value.items()) {  // a single value is a list of one
      words.push_back(item.is_string() ? item.get<std::string>() : name + " " + item.dump());
    }
    const std::string line = printable(join(words));
    if (key != "file" && !line.empty()) text += fmt::format("  {:<11} {}\n", key, line);
  }
  return text;
}

}  // namespace

mwcdr_status describe_inputs(mwcdr_job& job, int32_t format) {
  Run& run = job.run;
  if (job.arguments.empty() && job.in_memory.empty()) throw UsageError("name at least one input");
  run.settings.keep_results = run.settings.explain = true;
  const Chain chain(run, job.steps);
  const std::vector<InputEntry> inputs = job.gather_inputs();
  const Survey survey = survey_inputs(run, chain, inputs);
  for (const Message& skip : survey.skips) run.reporter.say(skip);
  Json list = Json::array();
  for (const Message& message : run.reporter.messages()) {
    if (format != MWCDR_FORMAT_JSON || !message.text.starts_with("skipped ")) continue;
    const size_t cause = std::string("skipped : ").size() + message.lost_input.size();
    list.push_back({{"file", message.lost_input}, {"error", message.text.substr(cause)}});
  }
  InputBuffers buffers;
  size_t readable = 0;
  for (const FoundPart& part : survey.parts) {
    list.push_back(describe_part(run, part, buffers));
    readable += list.back().contains("error") ? 0 : 1;
    job.text += part_as_text(list.back());
  }
  if (format == MWCDR_FORMAT_JSON) job.text = json_text(list);
  if (readable == 0) return set_last_error(MWCDR_FAILED, "no input could be read");
  if (run.reporter.lost_inputs() == 0) return MWCDR_OK;
  return set_last_error(MWCDR_SKIPPED, "some inputs could not be read, or are cut short");
}

}  // namespace mwcdr::host
