// Reads recipe files, and checks their steps, stages and parameters.
#include "recipe/catalog.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/files.hpp"

namespace mwcdr::host {
namespace {

constexpr int kDeepestStage = 8;
constexpr int kMostStages = 256;

// Runs `read`, and says where in the file any usage error arose.
template <class Read>
void read_at(const Settings& place, const Read& read) {
  try {
    read();
  } catch (const UsageError& error) {
    throw BadInput(place.where() + ": " + error.what());
  }
}

Names texts_under(const Settings& entry, const char* key) {
  return entry.find(key) != nullptr ? entry[key].texts() : Names();
}

class RecipeReader {
 public:
  RecipeReader(const RecipeCatalog& catalog, const Registry& registry, int depth, int& stages)
      : catalog_(catalog), registry_(registry), depth_(depth), stages_(stages) {}

  Recipe read(const std::string& name, Assembly assembly) {
    const std::vector<const Settings*>& files = assembly.files;
    recipe_ = {name,
               files.front()->text_or("summary", ""),
               files.front()->text_or("description", ""),
               {},
               {},
               {}};
    for (const Settings* file : files) {
      file->allow_only({"summary", "description", "extends", "parameters", "step", "stage"});
      for (const Settings& entry : file->items("parameters"))
        read_at(entry, [&] { read_parameter(entry); });
      for (const Settings& entry : file->items("stage")) read_at(entry, [&] { read_stage(entry); });
    }
    for (const Settings* entry : assembly.parameters)
      read_at(*entry, [&] { read_parameter(*entry); });
    // A step may be placed beside one that a later file adds.
    std::vector<StepEntry>& steps = assembly.steps;
    while (std::erase_if(steps, [&](const StepEntry& step) { return place_step(step); }) > 0) {
    }
    if (!steps.empty()) {
      throw BadInput(fmt::format("{}: recipe {} has no step {}", steps.front().entry->where(), name,
                                 steps.front().anchor));
    }
    if (recipe_.steps.empty() == recipe_.stages.empty()) {
      throw BadInput(files.front()->where() +
                     ": a recipe has either [[step]] or [[stage]] entries");
    }
    for (const auto& [entry, used] : mentions_) {
      if (same_name(used, "output") || same_name(used, "inputs")) continue;
      read_at(*entry,
              [&, &used = used] { require_option(recipe_.parameters, used, "the recipe"); });
    }
    return std::move(recipe_);
  }

 private:
  void add_parameter(const OptionType& parameter) {
    for (const char* taken : {"output", "inputs", "input", "jobs", "shard", "decoder", "redo",
                              "plugin-path", "quiet", "help"}) {
      if (parameter.name == taken)
        throw UsageError(fmt::format("--{} is a flag of mwcdr's own", taken));
    }
    if (find_option(recipe_.parameters, parameter.name) == nullptr)
      recipe_.parameters.push_back(parameter);
  }

  void read_parameter(const Settings& entry) {
    entry.allow_only({"type", "default", "help", "unit", "choices"});
    const Names types(kOptionTypeNames.begin(), kOptionTypeNames.end());
    const std::string type = OptionType{"", MWCDR_OPTION_TEXT, "", "", "", types}.checked(
        entry.text_or("type", "text"), "type");
    OptionType parameter{
        lower(entry.key()),
        static_cast<int32_t>(std::find(types.begin(), types.end(), type) - types.begin()),
        "",
        entry.text_or("help", ""),
        entry.text_or("unit", ""),
        texts_under(entry, "choices")};
    parameter.default_value =
        parameter.checked(join(texts_under(entry, "default"), ","), "the default");
    add_parameter(parameter);
  }

  Condition read_condition(const Settings& entry) {
    Condition condition{texts_under(entry, "when"), texts_under(entry, "unless")};
    for (const Names* tests : {&condition.when, &condition.unless}) {
      for (const std::string& test : *tests)
        mentions_.emplace_back(&entry, trim(test.substr(0, test.find('='))));
    }
    return condition;
  }

  std::string with_placeholders(const Settings& entry, std::string text) {
    for (const std::string& name : placeholders(text)) mentions_.emplace_back(&entry, name);
    return text;
  }

  void read_stage(const Settings& entry) {
    entry.allow_only({"recipe", "output", "only", "parameters", "when", "unless"});
    if (depth_ == kDeepestStage) throw UsageError("the recipes run one another without end");
    if (++stages_ > kMostStages) {
      throw UsageError(fmt::format(
          "the recipe is over the limit of {} stages, counting those of the recipes that it runs",
          kMostStages));
    }
    Stage stage{
        std::make_shared<Recipe>(catalog_.recipe(entry["recipe"].text(), depth_ + 1, stages_)),
        read_condition(entry),
        with_placeholders(entry, entry.text_or("output", "{output}")),
        entry.text_or("only", "*"),
        {},
        entry.where()};
    for (const Settings& fixed : entry.items("parameters")) {
      const OptionType& parameter =
          require_option(stage.recipe->parameters, fixed.key(), "recipe " + stage.recipe->name);
      stage.parameters[parameter.name] = with_placeholders(fixed, join(fixed.texts(), ","));
    }
    for (const OptionType& parameter : stage.recipe->parameters) {
      if (!stage.parameters.contains(parameter.name)) add_parameter(parameter);
    }
    recipe_.stages.push_back(std::move(stage));
  }

  RecipeStep read_step(const Settings& entry) {
    entry.allow_only(
        {"name", "options", "expose", "when", "unless", "before", "after", "moved_from"});
    RecipeStep step{
        &registry_.step(entry["name"].text()), read_condition(entry), {}, entry.where()};
    const std::string owner = "step " + step.type->name;
    for (const Settings& option : entry.items("options")) {
      step.options[require_option(step.type->options, option.key(), owner).name] =
          with_placeholders(option, join(option.texts(), ","));
    }
    for (const std::string& exposed : texts_under(entry, "expose")) {
      const Names words = split(lower(exposed));
      if (words.size() != 1 && (words.size() != 3 || words[1] != "as")) {
        throw UsageError(
            fmt::format("expose takes \"option\" or \"option as flag\", not \"{}\"", exposed));
      }
      OptionType parameter = require_option(step.type->options, words.front(), owner);
      std::string& value = step.options[parameter.name];
      if (!value.empty()) parameter.default_value = parameter.checked(value, parameter.name);
      parameter.name = words.back();
      value = "{" + parameter.name + "}";
      add_parameter(parameter);
    }
    return step;
  }

  bool place_step(const StepEntry& placed) {
    const Settings& entry = *placed.entry;
    std::vector<RecipeStep>& steps = recipe_.steps;
    const std::string& anchor = placed.anchor;
    auto place = std::find_if(steps.begin(), steps.end(), [&](const RecipeStep& step) {
      return same_name(step.type->name, anchor);
    });
    if (!anchor.empty() && place == steps.end()) return false;
    if (!anchor.empty() && !placed.is_before) ++place;
    read_at(entry, [&] { steps.insert(place, read_step(entry)); });
    return true;
  }

  const RecipeCatalog& catalog_;
  const Registry& registry_;
  int depth_;
  int& stages_;
  Recipe recipe_;
  std::vector<std::pair<const Settings*, std::string>> mentions_;  // of parameters
};

}  // namespace

RecipeCatalog::RecipeCatalog(const Registry& registry) : registry_(registry) {
  for (size_t place = 0; place < registry.folders().size(); ++place) {
    const std::string folder = path_in(registry.folders()[place], "recipes");
    for (const std::string& name : folder_entries(folder).value_or(Names())) {
      if (name.ends_with(".toml") && !name.starts_with('.')) add_file(path_in(folder, name), place);
    }
  }
}

void RecipeCatalog::add_file(const std::string& path, size_t folder) try {
  const RecipeFile file{path, folder, Settings::read(path)};
  const std::string name = file_name(path.substr(0, path.rfind('.')));
  if (file.settings.find("extends") != nullptr) {
    for (const std::string& recipe : file.settings["extends"].texts())
      additions_.emplace(lower(recipe), file);
  } else if (files_.emplace(name, file).second) {
    summaries_[name] = file.settings.text_or("summary", "");
  } else {
    hidden_.insert_or_assign(name, file);
  }
} catch (const BadInput& error) {
  failures_.push_back({path, error.what()});
}

Recipe RecipeCatalog::recipe(const std::string& name) const {
  int stages = 0;
  return recipe(name, 0, stages);
}

Recipe RecipeCatalog::recipe(const std::string& name, int depth, int& stages) const try {
  RecipeReader reader(*this, registry_, depth, stages);
  if (name.find('/') != std::string::npos || lower(name).ends_with(".toml")) {
    const RecipeFile file{name, 0, Settings::read(name)};
    return reader.read(name, Assembly(file, nullptr, {}));
  }
  const auto file = files_.find(name);
  if (file == files_.end()) {
    Names known = {"info", "run", "plugins", "check"};
    for (const auto& entry : files_) known.push_back(entry.first);
    std::string message =
        fmt::format("unknown command or recipe \"{}\"{}", name, suggestion(name, known));
    for (const LoadFailure& failure : failures_) message += "\n  not loaded: " + failure.cause;
    throw UsageError(message);
  }
  std::vector<const RecipeFile*> additions;
  for (auto [addition, end] = additions_.equal_range(name); addition != end; ++addition) {
    additions.push_back(&addition->second);
  }
  const auto hidden = hidden_.find(name);
  return reader.read(
      name, Assembly(file->second, hidden != hidden_.end() ? &hidden->second : nullptr, additions));
} catch (const BadInput& error) {
  throw UsageError(error.what());
}

}  // namespace mwcdr::host
