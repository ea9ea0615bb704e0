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
};

struct Recipe;

struct Stage {
  std::shared_ptr<const Recipe> recipe;
  Condition condition;
  std::string output;
  std::string only;
  OptionValues parameters;
};

struct Recipe {
  std::string name;
  std::string summary;
  std::string description;
  std::vector<OptionType> parameters;
  std::vector<RecipeStep> steps;
  std::vector<Stage> stages;
};

// One chain of a recipe, with the parameters filled in.
struct ChainOrder {
  std::vector<Link> steps;
  std::string output;
  std::string only;  // a pattern for the names of the previous chain's files that it reads
  std::string recipe{};
};

// `given` holds checked values of parameters, and "output" and "inputs".
std::vector<ChainOrder> expand_recipe(const Recipe& recipe, const OptionValues& given);

// The names of the parameters that a text has in braces.
Names placeholders(const std::string& text);

}  // namespace mwcdr::host
