// The recipe files of the plugin folders.
#pragma once

#include "recipe/assembly.hpp"
#include "recipe/recipe.hpp"

namespace mwcdr::host {

class RecipeCatalog {
 public:
  explicit RecipeCatalog(const Registry& registry);

  // Name and summary, by name.
  const std::map<std::string, std::string>& summaries() const { return summaries_; }
  const std::vector<LoadFailure>& failures() const { return failures_; }
  // By name or path, with what plugins add to it. Throws UsageError.
  Recipe recipe(const std::string& name) const;
  // For a stage, `depth` recipes down. `stages` counts those of the outermost recipe so far.
  Recipe recipe(const std::string& name, int depth, int& stages) const;

 private:
  void add_file(const std::string& path, size_t folder);

  const Registry& registry_;
  std::map<std::string, RecipeFile> files_;
  std::map<std::string, RecipeFile> hidden_;  // the last of each name, where there are several
  std::map<std::string, std::string> summaries_;
  std::multimap<std::string, RecipeFile> additions_;  // by the recipe that they extend
  std::vector<LoadFailure> failures_;
};

}  // namespace mwcdr::host
