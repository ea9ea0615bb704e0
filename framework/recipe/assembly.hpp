// Which entries of which files make up a recipe, and in what order its steps are placed.
#pragma once

#include <mwcdr/settings.hpp>

namespace mwcdr::host {

struct RecipeFile {
  std::string path;
  size_t folder;  // the place of its plugin folder in the search
  Settings settings;
};

struct StepEntry {
  const Settings* entry;
  std::string anchor;  // the step that it is placed beside; empty for the end
  bool is_before;
};

struct Assembly {
  // `hidden` is the recipe of the same name in a later folder, if there is one.
  Assembly(const RecipeFile& main, const RecipeFile* hidden,
           const std::vector<const RecipeFile*>& additions);

  std::vector<const Settings*> files;       // the main one first
  std::vector<const Settings*> parameters;  // besides those of the files
  std::vector<StepEntry> steps;
};

}  // namespace mwcdr::host
