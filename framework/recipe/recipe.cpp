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

std::vector<ChainOrder> expand_recipe(const Recipe& recipe, const OptionValues& given) {
  OptionValues values = given;
  for (const OptionType& parameter : recipe.parameters) {
    values.try_emplace(parameter.name, parameter.default_value);
  }
  std::vector<ChainOrder> chains;
  if (recipe.stages.empty())
    chains.push_back({{}, values.at("output"), "*", file_name(recipe.name)});
  for (const RecipeStep& step : recipe.steps) {
    if (!applies(step.condition, values)) continue;
    OptionValues options = step.options;
    for (auto& option : options) option.second = filled(option.second, values);
    chains.back().steps.emplace_back(*step.type, options);
  }
  for (const Stage& stage : recipe.stages) {
    if (!applies(stage.condition, values)) continue;
    if (values.at("output").empty() && stage.output.starts_with("{output}/")) {
      throw UsageError("name the output folder with -o");
    }
    OptionValues passed = values;
    for (const auto& [name, value] : stage.parameters) passed[name] = filled(value, values);
    passed["output"] = filled(stage.output, values);
    if (!chains.empty()) passed["inputs"] = "true";
    std::vector<ChainOrder> inner = expand_recipe(*stage.recipe, passed);
    if (!inner.empty()) inner.front().only = stage.only;
    chains.insert(chains.end(), inner.begin(), inner.end());
  }
  return chains;
}

}  // namespace mwcdr::host
