// Recipes, as docs/recipes.md describes them.
#pragma once

#include "run/chain.hpp"

namespace mwcdr::host {

struct Condition {
  Names when;
  Names unless;
};

struct RecipeStep {
  const StepType* type;
  Condition condition;
  OptionValues options;  // with "{parameter}" still in them
  std::string where;     // the file and line
};

struct Recipe;

struct Stage {
  std::shared_ptr<const Recipe> recipe;
  Condition condition;
  std::string output;
  std::string only;
  OptionValues parameters;
  std::string where;
};

struct Recipe {
  std::string name;
  std::string summary;
  std::string description;
  std::vector<OptionType> parameters;
  std::vector<RecipeStep> steps;
  std::vector<Stage> stages;
};

struct ListedStep {
  const RecipeStep* step;
  bool is_on;
};

// One chain of a recipe, with the parameters filled in.
struct StageChain {
  std::vector<Link> steps;
  std::string output;
  std::string only;  // a pattern for the names of the previous chain's files that it reads
  std::string recipe{};
  std::vector<ListedStep> listing{};  // all the recipe's steps; those that are on are `steps`
};

// `given` holds checked values of parameters, and "output" and "inputs". `stages_off` gets a line
// on each stage that they leave out.
std::vector<StageChain> expand_recipe(const Recipe& recipe, const OptionValues& given,
                                      Names* stages_off);

// What the user types to set a parameter.
std::string flag_of(const std::string& parameter);
// Such as "with --gfs" or "without --no-angle"; empty if it always holds.
std::string condition_text(const Condition& condition);

// The names of the parameters that a text has in braces.
Names placeholders(const std::string& text);

}  // namespace mwcdr::host
