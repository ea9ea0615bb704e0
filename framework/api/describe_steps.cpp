// mwcdr plugins: the steps, from their own descriptors.
#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "api/handles.hpp"
#include "core/json.hpp"

namespace mwcdr::host {
namespace {

constexpr std::array<const char*, 5> kKindNames = {"filter", "decoder", "source", "sink",
                                                   "component"};
constexpr std::array<const char*, 3> kScopeNames = {"dataset", "month", "all"};

Json step_as_json(const StepType& step) {
  Json options = Json::array();
  for (const OptionType& option : step.options) {
    options.push_back({{"name", option.name},
                       {"type", kOptionTypeNames.at(option.type)},
                       {"default", option.default_value},
                       {"unit", option.unit},
                       {"choices", option.choices},
                       {"help", option.help}});
  }
  return {{"name", step.name},
          {"plugin", step.plugin->name},
          {"kind", kKindNames.at(step.abi.kind)},
          {"scope", kScopeNames.at(step.abi.scope)},
          {"summary", or_empty(step.abi.summary)},
          {"citation", or_empty(step.abi.citation)},
          {"accepts", step.accepts},
          {"yields", step.yields},
          {"required", step.required},
          {"optional", step.optional},
          {"produced", step.produced},
          {"endings", step.endings.value_or(Names())},
          {"options", options}};
}

Json installation_as_json(const Installation& installation) {
  Json all = {{"version", MWCDR_VERSION},
              {"abi", fmt::format("{}.{}", MWCDR_ABI_MAJOR, MWCDR_ABI_MINOR)},
              {"folders", installation.registry.folders()}};
  for (const char* list : {"plugins", "steps", "components", "recipes", "failures"})
    all[list] = Json::array();
  for (const Plugin& plugin : installation.registry.plugins()) {
    all["plugins"].push_back(
        {{"name", plugin.name}, {"version", plugin.version}, {"path", plugin.path}});
  }
  for (const StepType* step : installation.registry.steps())
    all["steps"].push_back(step_as_json(*step));
  for (const StepType* component : installation.registry.components())
    all["components"].push_back(step_as_json(*component));
  for (const auto& [name, summary] : installation.recipes.summaries()) {
    all["recipes"].push_back({{"name", name}, {"summary", summary}});
  }
  for (const LoadFailure& failure : installation.failures()) {
    all["failures"].push_back({{"path", failure.path}, {"cause", failure.cause}});
  }
  return all;
}

Names facts_of(const StepType& step) {
  const bool takes_datasets =
      step.abi.kind == MWCDR_KIND_FILTER || step.abi.kind == MWCDR_KIND_SINK;
  Names facts = {
      fmt::format("A {} of the plugin {}", kKindNames.at(step.abi.kind), step.plugin->name) +
      (takes_datasets ? fmt::format(", with scope {}.", kScopeNames.at(step.abi.scope)) : ".")};
  const auto add = [&](const char* verb, const Names& names) {
    if (!names.empty()) facts.push_back(fmt::format("{} {}.", verb, join(names)));
  };
  add("Takes:", step.accepts);
  add("Gives:", step.yields);
  add("Needs:", step.required);
  add("Adds:", step.produced);
  add("File endings:", step.endings.value_or(Names()));
  add("Source:", split(or_empty(step.abi.citation), "\n"));
  return facts;
}

std::string value_form(const OptionType& option) {
  const std::string form =
      option.choices.empty() ? kOptionTypeNames.at(option.type) : join(option.choices);
  return option.unit.empty() ? form : form + ", " + option.unit;
}

std::string step_as_text(const StepType& step) {
  std::string text = fmt::format("{}: {}\n{}\n", step.name, or_empty(step.abi.summary),
                                 join(facts_of(step), "\n"));
  if (!step.options.empty()) text += "\nOptions:\n";
  for (const OptionType& option : step.options) {
    const std::string usual =
        option.default_value.empty() ? "" : "; default " + option.default_value;
    text +=
        fmt::format("  {} ({}{})\n      {}\n", option.name, value_form(option), usual, option.help);
  }
  return text;
}

std::string markdown_escaped(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    if (std::string_view("\\`*|<>[]").find(letter) != std::string_view::npos) result += '\\';
    result += letter == '\n' ? ' ' : letter;
  }
  return result;
}

std::string step_as_markdown(const StepType& step) {
  std::string text = fmt::format("\n## {}{}\n\n{}.\n\n{}\n", step.name,
                                 step.abi.kind == MWCDR_KIND_COMPONENT ? " (component)" : "",
                                 markdown_escaped(or_empty(step.abi.summary)),
                                 markdown_escaped(join(facts_of(step), " ")));
  if (!step.options.empty())
    text += "\n| option | value | default | meaning |\n|---|---|---|---|\n";
  for (const OptionType& option : step.options) {
    text +=
        fmt::format("| `{}` | {} | {} | {} |\n", option.name, markdown_escaped(value_form(option)),
                    markdown_escaped(option.default_value), markdown_escaped(option.help));
  }
  return text;
}

std::string installation_as_text(const Installation& installation) {
  std::string text;
  for (const Plugin& plugin : installation.registry.plugins()) {
    text += plugin.label + "\n";
    for (const auto* list : {&plugin.steps, &plugin.components}) {
      for (const StepType& step : *list)
        text += fmt::format("  {:<19} {}\n", step.name, or_empty(step.abi.summary));
    }
  }
  text += "\nFolders searched:\n  " + join(installation.registry.folders(), "\n  ") + "\n";
  if (!installation.failures().empty()) text += "\nNot loaded:\n";
  for (const LoadFailure& failure : installation.failures()) {
    text += fmt::format("  {}: {}\n", failure.path, failure.cause);
  }
  return text + "\nmwcdr plugins STEP shows a step's options.\n";
}

// The step of this name and then the component, for one may share its name with the other.
std::vector<const StepType*> named(const Registry& registry, const std::string& name) {
  std::vector<const StepType*> found;
  for (const auto* list : {&registry.steps(), &registry.components()}) {
    std::ranges::copy_if(*list, std::back_inserter(found),
                         [&](const StepType* step) { return same_name(step->name, name); });
  }
  return found.empty() ? std::vector{&registry.step(name)} : found;
}

std::string described(const std::vector<const StepType*>& steps,
                      std::string (*describe)(const StepType&), std::string_view separator) {
  Names texts;
  for (const StepType* step : steps) texts.push_back(describe(*step));
  return join(texts, separator);
}

}  // namespace

std::string describe_steps(const Installation& installation, const std::string& step,
                           int32_t format) {
  const Registry& registry = installation.registry;
  if (format == MWCDR_FORMAT_JSON) {
    return json_text(step.empty() ? installation_as_json(installation)
                                  : step_as_json(*named(registry, step).front()));
  }
  if (format == MWCDR_FORMAT_TEXT) {
    return printable(step.empty() ? installation_as_text(installation)
                                  : described(named(registry, step), step_as_text, "\n"));
  }
  if (format != MWCDR_FORMAT_MARKDOWN) throw UsageError(fmt::format("unknown format {}", format));
  if (!step.empty()) return described(named(registry, step), step_as_markdown, "");
  return "# Steps\n\nThis page is the output of `mwcdr plugins --markdown`.\n" +
         described(registry.steps(), step_as_markdown, "") +
         described(registry.components(), step_as_markdown, "");
}

}  // namespace mwcdr::host
