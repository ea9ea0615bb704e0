// Refuses the flags of a provider that is off, and sets those that one which is on implies.
#include "recipe/provider_flags.hpp"

#include <mwcdr/text.hpp>

#include "run/supply.hpp"

namespace mwcdr::host {
namespace {

bool has_placeholder(const std::string& text, const std::string& parameter) {
  return std::ranges::count(placeholders(text), parameter, lower) > 0;
}

bool has_placeholder(const OptionValues& values, const std::string& parameter) {
  return std::ranges::any_of(
      values, [&](const auto& entry) { return has_placeholder(entry.second, parameter); });
}

bool depends_on(const Condition& condition, const std::string& parameter) {
  const auto tests_it = [&](const std::string& test) {
    return same_name(trim(test.substr(0, test.find('='))), parameter);
  };
  return std::ranges::any_of(condition.when, tests_it) ||
         std::ranges::any_of(condition.unless, tests_it);
}

bool serves_more_than_providers(const Recipe& recipe, const std::string& parameter) {
  const auto step_uses_it = [&](const RecipeStep& step) {
    return depends_on(step.condition, parameter) ||
           (!is_provider(*step.type) && has_placeholder(step.options, parameter));
  };
  const auto stage_uses_it = [&](const Stage& stage) {
    return depends_on(stage.condition, parameter) || has_placeholder(stage.output, parameter) ||
           has_placeholder(stage.parameters, parameter) ||
           serves_more_than_providers(*stage.recipe, parameter);
  };
  return std::ranges::any_of(recipe.steps, step_uses_it) ||
         std::ranges::any_of(recipe.stages, stage_uses_it);
}

// Else a --from that is meant for a provider would pass for a choice among the inputs.
void refuse_flags_of(const RecipeStep& idle, const Recipe& recipe, const OptionValues& given) {
  for (const auto& [name, value] : given) {
    if (!value.empty() && has_placeholder(idle.options, name) &&
        !serves_more_than_providers(recipe, name))
      throw UsageError(flag_of(name) + " works only " + condition_text(idle.condition));
  }
}

}  // namespace

void heed_provider(Run& run, const Recipe& recipe, OptionValues& given) {
  const std::vector<StageChain> stages = expand_recipe(recipe, given, nullptr);
  if (stages.empty()) return;
  for (const auto& [step, is_on] : stages.front().listing) {
    if (!is_on && is_provider(*step->type)) refuse_flags_of(*step, recipe, given);
  }
  for (const Link& link : stages.front().steps) {
    if (!is_provider(*link.type)) continue;
    for (const auto& [name, value] : implied_parameters(run, link)) {
      const OptionType* parameter = find_option(recipe.parameters, name);
      if (parameter == nullptr || given.contains(parameter->name)) continue;
      const std::string& checked = given[parameter->name] =
          parameter->checked(value, flag_of(name));
      run.reporter.say({MWCDR_NOTE, "the source implies " + flag_of(name) +
                                        (checked == "true" ? "" : " " + checked)});
    }
  }
}

}  // namespace mwcdr::host
