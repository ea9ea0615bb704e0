// The plugins of a session.
#pragma once

#include <list>

#include "loader/plugin.hpp"

namespace mwcdr::host {

struct LoadFailure {
  std::string path;
  std::string cause;
};

class Registry {
 public:
  // Searches the folders of `plugin_path`, of MWCDR_PLUGIN_PATH, and of the install.
  explicit Registry(const std::string& plugin_path);

  const Names& folders() const { return folders_; }
  const std::list<Plugin>& plugins() const { return plugins_; }
  const std::vector<LoadFailure>& failures() const { return failures_; }
  // By name. Of two with one name, the one from the earlier folder is here.
  const std::vector<const StepType*>& steps() const { return steps_; }
  // Throws UsageError, with the nearest name and the plugins that failed to load.
  const StepType& step(const std::string& name) const;

 private:
  void add_folder(const std::string& folder);
  void add_plugin(const std::string& path);

  Names folders_;
  std::list<Plugin> plugins_;
  std::vector<LoadFailure> failures_;
  std::vector<const StepType*> steps_;
};

}  // namespace mwcdr::host
