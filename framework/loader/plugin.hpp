// A loaded plugin, with its descriptors checked and copied.
#pragma once

#include <mwcdr/components.h>
#include <mwcdr/output.h>
#include <mwcdr/period_state.h>
#include <mwcdr/plugin.h>
#include <mwcdr/provider.h>

#include <mwcdr/dataset.hpp>
#include <optional>

#include "loader/options.hpp"

namespace mwcdr::host {

struct Plugin;

struct StepType {
  bool accepts_content(const std::string& content) const {
    return accepts.empty() || std::count(accepts.begin(), accepts.end(), content) > 0;
  }

  const Plugin* plugin;
  mwcdr_step abi;  // members that the plugin's older header lacks are zero
  std::string name;
  Names accepts;
  Names yields;
  Names required;
  Names optional;
  Names produced;
  std::vector<OptionType> options;
  mwcdr_period_state period_state{};  // all zero unless a filter or sink has that extension
  std::optional<Names> endings{};     // none unless a sink declares them; see mwcdr_file_endings
  uint32_t writer_flags = 0;
  mwcdr_provider provider{};  // all zero unless a source has that extension
};

struct Plugin {
  // Throws Error with the cause alone.
  explicit Plugin(std::string absolute_path);
  Plugin(const Plugin&) = delete;
  Plugin& operator=(const Plugin&) = delete;

  std::string path;
  std::string name;
  std::string version;
  std::string label;  // the name and the version
  std::vector<StepType> steps;
  std::vector<StepType> components;  // see components.h
};

}  // namespace mwcdr::host
