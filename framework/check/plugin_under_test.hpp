// The plugin under test. A check throws Error with its finding.
#pragma once

#include <mwcdr/host.h>
#include <mwcdr/plugin.h>

#include <mwcdr/dataset.hpp>
#include <mwcdr/text.hpp>

#include "protocol.hpp"

namespace mwcdr::check {

struct PluginUnderTest {
  // Says what is about to happen, for the report if the process does not survive it.
  void announce(const std::string& doing) {
    activity = doing;
    write_file(folder + "/" + kActivityFile, doing);
  }
  std::vector<const mwcdr_step*> steps_of_kind(int32_t kind, int32_t or_kind = -1) const {
    std::vector<const mwcdr_step*> found(plugin->steps, plugin->steps + plugin->step_count);
    std::erase_if(
        found, [&](const mwcdr_step* step) { return step->kind != kind && step->kind != or_kind; });
    return found;
  }

  std::string folder;  // to write in
  std::string path;
  Names samples;
  std::string activity{};
  decltype(&mwcdr_plugin_entry) entry = nullptr;
  const mwcdr_plugin* plugin = nullptr;
  mwcdr_session* session = nullptr;
};

// The same for a given size in every run.
inline std::string noise(size_t size) {
  std::string bytes(size, '\0');
  uint64_t state = size;
  for (char& byte : bytes)
    byte = static_cast<char>((state = state * 6364136223846793005 + 1442695040888963407) >> 56);
  return bytes;
}

void check_exports(PluginUnderTest& tested);
void check_creation(PluginUnderTest& tested);
void check_foreign_input(PluginUnderTest& tested);
void check_odd_datasets(PluginUnderTest& tested);
void check_repeats(PluginUnderTest& tested);
void check_samples(PluginUnderTest& tested);

}  // namespace mwcdr::check
