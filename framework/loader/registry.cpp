// Searches the plugin folders in order, so that an earlier step hides a later one of its name.
#include "loader/registry.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/files.hpp"
#include "core/guard.hpp"
#include "loader/shared_library.hpp"

namespace mwcdr::host {

Registry::Registry(const std::string& plugin_path) {
  for (const std::string& entry : split(plugin_path, ":")) {
    if (!file_status(entry)) throw UsageError("there is no plugin or plugin folder " + entry);
    add_entry(entry);
  }
  for (const std::string& entry : split(or_empty(std::getenv("MWCDR_PLUGIN_PATH")), ":"))
    add_entry(entry);
  add_entry(built_in_folder());
}

bool Registry::is_new(const std::string& path) {
  const std::optional<FileStatus> status = file_status(path);
  return !status || seen_.insert(status->identity).second;
}

// One plugin, or a folder of them.
void Registry::add_entry(const std::string& entry) {
  const std::optional<FileStatus> status = file_status(entry);
  const bool single = status && !status->is_folder;
  const std::optional<Names> names = single ? Names{file_name(entry)} : folder_entries(entry);
  if (!names) return failures_.push_back({entry, std::strerror(errno)});
  const std::string folder = absolute_path(single ? folder_of(entry) : entry);
  if (is_new(folder)) folders_.push_back(folder);
  for (const std::string& name : *names) {
    const std::string path = path_in(folder, name);
    if ((single || name.ends_with(".so")) && is_new(path)) add_plugin(path);
  }
}

void Registry::add_plugin(const std::string& path) {
  try {
    plugins_.emplace_back(path);
  } catch (const Error& error) {
    return failures_.push_back({path, error.what()});
  }
  for (const StepType& step : plugins_.back().steps) {
    for (std::string& cause : writers_.add(step, add_unless_hidden(step, steps_)))
      failures_.push_back({path, std::move(cause)});
  }
  for (const StepType& step : plugins_.back().components) add_unless_hidden(step, components_);
}

const StepType& Registry::add_unless_hidden(const StepType& step,
                                            std::vector<const StepType*>& list) {
  const auto place = std::ranges::lower_bound(list, step.name, {}, &StepType::name);
  if (place == list.end() || (*place)->name != step.name) return **list.insert(place, &step);
  failures_.push_back({step.plugin->path, fmt::format("its step {} is hidden by the one in {}",
                                                      step.name, (*place)->plugin->path)});
  return **place;
}

std::string Registry::failure_lines() const {
  std::string lines;
  for (const LoadFailure& failure : failures_) {
    lines += fmt::format("\n  not loaded: {}: {}", failure.path, failure.cause);
  }
  return lines;
}

const StepType& Registry::step(const std::string& name) const {
  Names known;
  for (const StepType* step : steps_) {
    if (same_name(step->name, name)) return *step;
    known.push_back(step->name);
  }
  for (const StepType* component : components_) {
    if (!same_name(component->name, name)) continue;
    throw UsageError(fmt::format("{0} is not a step, but a component of one; see mwcdr plugins {0}",
                                 component->name));
  }
  throw UsageError(fmt::format("unknown step \"{}\"{}; mwcdr plugins lists them{}", name,
                               suggestion(name, known), failure_lines()));
}

}  // namespace mwcdr::host
