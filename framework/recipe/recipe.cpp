// Turns a recipe and the values of its parameters into the steps of each stage.
#include "recipe/recipe.hpp"

#include <mwcdr/text.hpp>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

// Calls `replace` for each {name}. What it returns is not searched again.
template <class Replace>
std::string replace_placeholders(const std::string& text, const Replace& replace) {
  std::string result;
  size_t done = 0;
  for (size_t open = text.find('{'); open != std::string::npos; open = text.find('{', done)) {
    const size_t close = text.find('}', open);
    if (close == std::string::npos) break;
    result.append(text, done, open - done).append(replace(text.substr(open + 1, close - open - 1)));
    done = close + 1;
  }
  return result + text.substr(done);
}

const std::string& value_of(const OptionValues& values, const std::string& name) {
  for (const auto& [key, value] : values) {
    if (same_name(key, name)) return value;
  }
  throw UsageError("the recipe has no parameter " + name);
}

std::string filled(const std::string& text, const OptionValues& values) {
  return replace_placeholders(text,
                              [&](const std::string& name) { return value_of(values, name); });
}

bool any_holds(const Names& tests, const OptionValues& values) {
  return std::any_of(tests.begin(), tests.end(), [&](const std::string& test) {
    const size_t equals = test.find('=');
    const std::string& value = value_of(values, std::string(trim(test.substr(0, equals))));
    if (equals != std::string::npos) return same_name(value, trim(test.substr(equals + 1)));
    return !value.empty() && value != "false";
  });
}

bool applies(const Condition& condition, const OptionValues& values) {
  return (condition.when.empty() || any_holds(condition.when, values)) &&
         !any_holds(condition.unless, values);
}

}  // namespace

Names placeholders(const std::string& text) {
  Names names;
  replace_placeholders(text, [&](const std::string& name) { return names.emplace_back(name); });
  return names;
}

std::string flag_of(const std::string& parameter) {
  if (same_name(parameter, "inputs")) return "inputs";
  return same_name(parameter, "output") ? "-o" : "--" + lower(parameter);
}

std::string condition_text(const Condition& condition) {
  const auto any_of = [](const Names& tests) {
    Names flags;
    for (const std::string& test : tests) flags.push_back(flag_of(join(split(test, "="), " ")));
    return join(flags, " or ");
  };
  Names parts;
  if (!condition.when.empty()) parts.push_back("with " + any_of(condition.when));
  if (!condition.unless.empty()) parts.push_back("without " + any_of(condition.unless));
  return join(parts, ", and ");
}

std::vector<StageChain> expand_recipe(const Recipe& recipe, const OptionValues& given,
                                      Names* stages_off) {
  OptionValues values = given;
  for (const OptionType& parameter : recipe.parameters) {
    values.try_emplace(parameter.name, parameter.default_value);
  }
  std::vector<StageChain> chains;
  if (recipe.stages.empty())
    chains.push_back({{}, values.at("output"), "*", file_name(recipe.name)});
  for (const RecipeStep& step : recipe.steps) {
    const bool is_on = applies(step.condition, values);
    chains.back().listing.push_back({&step, is_on});
    if (!is_on) continue;
    OptionValues options = step.options;
    for (auto& option : options) option.second = filled(option.second, values);
    chains.back().steps.emplace_back(*step.type, options);
  }
  for (const Stage& stage : recipe.stages) {
    if (!applies(stage.condition, values)) {
      if (stages_off != nullptr) {
        stages_off->push_back(stage.recipe->name + " runs " + condition_text(stage.condition) +
                              " (" + stage.where + ")");
      }
      continue;
    }
    if (values.at("output").empty() && stage.output.starts_with("{output}/")) {
      throw UsageError("name the output folder with -o");
    }
    OptionValues passed = values;
    for (const auto& [name, value] : stage.parameters) passed[name] = filled(value, values);
    passed["output"] = filled(stage.output, values);
    if (!chains.empty()) passed["inputs"] = "true";
    std::vector<StageChain> inner = expand_recipe(*stage.recipe, passed, stages_off);
    if (!inner.empty()) inner.front().only = stage.only;
    chains.insert(chains.end(), inner.begin(), inner.end());
  }
  return chains;
}

}  // namespace mwcdr::host
