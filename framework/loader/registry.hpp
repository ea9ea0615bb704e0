// The plugins of a session.
#pragma once

#include <list>
#include <set>

#include "loader/writers.hpp"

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
  const std::vector<const StepType*>& components() const { return components_; }
  // "\n  not loaded: <path>: <cause>" for each failure.
  std::string failure_lines() const;
  // Throws UsageError, with the nearest name and the plugins that failed to load.
  const StepType& step(const std::string& name) const;
  const Writers& writers() const { return writers_; }

 private:
  bool is_new(const std::string& path);
  void add_entry(const std::string& entry);
  void add_plugin(const std::string& path);
  // Returns the one that then has its name.
  const StepType& add_unless_hidden(const StepType& step, std::vector<const StepType*>& list);

  std::set<std::pair<uint64_t, uint64_t>> seen_;  // files and folders
  Names folders_;
  std::list<Plugin> plugins_;
  std::vector<LoadFailure> failures_;
  std::vector<const StepType*> steps_;
  std::vector<const StepType*> components_;
  Writers writers_;
};

}  // namespace mwcdr::host
