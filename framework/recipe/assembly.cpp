// Puts a recipe and its additions together. A step with `moved_from` was once an addition, and is
// placed as that was, so that other additions and copies of the recipe give the chain that they
// did.
#include "recipe/assembly.hpp"

#include <algorithm>
#include <mwcdr/text.hpp>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

std::string moved_from(const Settings& step) { return step.text_or("moved_from", ""); }

bool has_moved(const Settings& step) { return !moved_from(step).empty(); }

StepEntry as_written(const Settings& step) {
  return {&step, step.text_or("before", step.text_or("after", "")), step.find("before") != nullptr};
}

// Each goes before the next step that has always been in the file.
std::vector<StepEntry> moved_steps(const RecipeFile& file) {
  const std::vector<Settings>& steps = file.settings.items("step");
  std::vector<StepEntry> moved;
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    if (!has_moved(*step)) continue;
    const auto next = std::find_if_not(step, steps.end(), has_moved);
    moved.push_back({&*step, next != steps.end() ? (*next)["name"].text() : "", true});
  }
  return moved;
}

bool is_switched_by(const Settings& step, const std::string& parameter) {
  return std::ranges::any_of(std::array{"when", "unless"}, [&](const char* key) {
    return step.find(key) != nullptr && std::ranges::count(step[key].texts(), parameter) > 0;
  });
}

bool names_step(const RecipeFile& file, const Settings& step) {
  return std::ranges::any_of(file.settings.items("step"), [&](const Settings& own) {
    return same_name(own["name"].text(), step["name"].text());
  });
}

}  // namespace

Assembly::Assembly(const RecipeFile& main, const RecipeFile* hidden,
                   const std::vector<const RecipeFile*>& additions)
    : files{&main.settings} {
  for (const Settings& step : main.settings.items("step")) {
    if (!has_moved(step)) steps.push_back(as_written(step));
  }
  const RecipeFile& newest = hidden != nullptr ? *hidden : main;
  const std::vector<StepEntry> once_added = moved_steps(newest);
  std::vector<StepEntry> moved = moved_steps(main);
  if (moved.empty() && hidden != nullptr) {  // a copy from before the steps moved
    std::ranges::copy_if(once_added, std::back_inserter(moved),
                         [&](const StepEntry& step) { return !names_step(main, *step.entry); });
    for (const Settings& parameter : hidden->settings.items("parameters")) {
      const auto uses_it = [&](const StepEntry& step) {
        return is_switched_by(*step.entry, parameter.key());
      };
      if (std::ranges::any_of(moved, uses_it)) parameters.push_back(&parameter);
    }
  }
  auto next = moved.begin();
  for (const RecipeFile* addition : additions) {
    const std::pair place(addition->folder, file_name(addition->path));
    const auto place_of = [&](const StepEntry& step) {
      return std::pair(newest.folder, moved_from(*step.entry));
    };
    if (std::ranges::count(once_added, place, place_of) > 0) continue;  // left by an old install
    for (; next != moved.end() && place_of(*next) < place; ++next) steps.push_back(*next);
    files.push_back(&addition->settings);
    for (const Settings& step : addition->settings.items("step")) steps.push_back(as_written(step));
  }
  steps.insert(steps.end(), next, moved.end());
}

}  // namespace mwcdr::host
