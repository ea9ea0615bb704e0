// Reads, merges and writes the attributes that say how a dataset was made.
#include "core/provenance.hpp"

#include <algorithm>
#include <mwcdr/text.hpp>

namespace mwcdr::host {
namespace {

void append_new(std::vector<std::string>& lines, const std::string& line) {
  if (std::find(lines.begin(), lines.end(), line) == lines.end()) lines.push_back(line);
}

}  // namespace

Provenance Provenance::take_from(mwcdr_dataset& dataset) {
  Provenance provenance;
  provenance.history = split(dataset.text("history"), "\n");
  provenance.steps = split(dataset.text("mwcdr_steps"), "\n");
  provenance.earlier_inputs = dataset.text("mwcdr_inputs");
  for (std::string& table : split(dataset.text("mwcdr_tables"), "\n")) {
    provenance.tables.insert(std::move(table));
  }
  for (const char* name : {"history", "mwcdr_steps", "mwcdr_inputs", "mwcdr_tables"}) {
    dataset.remove_attribute(name);
  }
  return provenance;
}

void Provenance::add_step(const std::string& label) { append_new(steps, label); }

void Provenance::merge(const Provenance& other) {
  for (const std::string& line : other.history) append_new(history, line);
  for (const std::string& step : other.steps) append_new(steps, step);
  inputs.insert(other.inputs.begin(), other.inputs.end());
  tables.insert(other.tables.begin(), other.tables.end());
}

bool Provenance::has_step(const std::string& name) const {
  return std::any_of(steps.begin(), steps.end(), [&](const std::string& label) {
    return std::string_view(label).substr(0, label.find_first_of(": ")) == name;
  });
}

void Provenance::write_to(mwcdr_dataset& dataset, const std::string& command) const {
  std::vector<std::string> commands = history;
  append_new(commands, command);
  dataset.set_text("history", join(commands, "\n"));
  dataset.set_text("mwcdr_steps", join(steps, "\n"));
  dataset.set_text("mwcdr_inputs", join({inputs.begin(), inputs.end()}, "\n"));
  dataset.set_text("mwcdr_tables", join({tables.begin(), tables.end()}, "\n"));
}

}  // namespace mwcdr::host
