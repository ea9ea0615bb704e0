#include "loader/registry.hpp"

#include <fmt/core.h>

#include <mwcdr/text.hpp>

#include "core/files.hpp"
#include "core/guard.hpp"
#include "loader/shared_library.hpp"

namespace mwcdr::host {

Registry::Registry(const std::string& plugin_path) {
  for (const std::string& folder : split(plugin_path, ":")) {
    const std::optional<FileStatus> status = file_status(folder);
    if (!status || !status->is_folder) throw UsageError("there is no plugin folder " + folder);
    add_folder(folder);
  }
  for (const std::string& folder : split(or_empty(std::getenv("MWCDR_PLUGIN_PATH")), ":")) {
    add_folder(folder);
  }
  add_folder(path_in(library_folder(), "mwcdr"));
  std::sort(steps_.begin(), steps_.end(),
            [](const StepType* a, const StepType* b) { return a->name < b->name; });
}

void Registry::add_folder(const std::string& folder) {
  const std::optional<Names> names = folder_entries(folder);
  if (!names) return failures_.push_back({folder, std::strerror(errno)});
  const auto identity = file_status(folder).value().identity;
  for (const std::string& known : folders_) {
    if (file_status(known).value().identity == identity) return;
  }
  folders_.push_back(absolute_path(folder));
  for (const std::string& name : *names) {
    if (name.ends_with(".so")) add_plugin(path_in(folders_.back(), name));
  }
}

void Registry::add_plugin(const std::string& path) {
  try {
    plugins_.emplace_back(path);
  } catch (const Error& error) {
    return failures_.push_back({path, error.what()});
  }
  for (const StepType& step : plugins_.back().steps) {
    const auto same = std::find_if(steps_.begin(), steps_.end(),
                                   [&](const StepType* known) { return known->name == step.name; });
    if (same == steps_.end()) {
      steps_.push_back(&step);
    } else {
      failures_.push_back({path, fmt::format("its step {} is hidden by the one in {}", step.name,
                                             (*same)->plugin->path)});
    }
  }
}

const StepType& Registry::step(const std::string& name) const {
  Names known;
  for (const StepType* step : steps_) {
    if (same_name(step->name, name)) return *step;
    known.push_back(step->name);
  }
  std::string message =
      fmt::format("unknown step \"{}\"{}; mwcdr plugins lists them", name, suggestion(name, known));
  for (const LoadFailure& failure : failures_) {
    message += fmt::format("\n  not loaded: {}: {}", failure.path, failure.cause);
  }
  throw UsageError(message);
}

}  // namespace mwcdr::host
