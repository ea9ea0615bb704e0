// A chain of steps with their options, checked before any data are read.
#pragma once

#include "run/run.hpp"

namespace mwcdr::host {

using OptionValues = std::map<std::string, std::string>;

// See MWCDR_STEP_TASK.
bool is_task(const StepType& step);
// See provider.h.
bool is_provider(const StepType& step);

struct Link {
  // Checks the values, and fills in the defaults.
  Link(const StepType& step, const OptionValues& given);
  // From "name" or "name:key=value,key=value".
  static Link parse(const Registry& registry, const std::string& text);

  bool takes(const std::string& content) const;

  const StepType* type;
  OptionValues options;
  std::string label;  // the step as it would be typed, and its plugin's version
  int32_t scope;      // the step's own, or MWCDR_SCOPE_ALL once an earlier step has that
  // Steps that its data must not have been through, and why; and FINAL steps whose values it must
  // leave alone. See order.hpp.
  std::vector<std::pair<const StepType*, const char*>> cannot_follow{};
  std::vector<const StepType*> must_not_undo{};
  const Writer* writer = nullptr;  // if the step is one
  Names written_already{};         // kinds of dataset that it leaves to the writer before it
};

struct ChainRole {
  bool is_recipe = false;      // else the user has typed the steps
  bool feeds_a_stage = false;  // a later stage reads its files
  bool needs_folder = false;   // another stage writes within its output
};

struct Chain {
  // Sorts the decoders and any source or provider from the rest, and adds the writer. Throws
  // UsageError if the steps cannot work in this order.
  Chain(Run& run, const std::vector<Link>& steps, ChainRole role = {});

  // Throws UsageError if its writer would take nothing of what becomes of this kind of input.
  void check_writer_takes(const std::string& content) const;

  bool has_scope(int32_t scope) const;
  bool has_flag(uint32_t flag) const;
  // The kinds of dataset that its steps take, writers aside; empty if they take any.
  Names accepted() const;
  bool takes(const std::string& content) const;
  bool wants_variable(const std::string& name) const;

  std::optional<Link> source;
  std::optional<Link> provider;  // its options have no bearing on what is made of a file
  std::vector<Link> decoders;
  std::vector<Link> links;
  std::string file_ending;         // of the output, if that is one file
  const Writer* writer = nullptr;  // that -o stands for, if any

 private:
  void check_provider(const RunSettings& settings) const;
  void add_writer(Run& run, ChainRole role);
  void provide_for(Run& run, Names kinds);
  // The kinds of dataset that reach its end; empty if they may be any. Throws UsageError if a step
  // takes none of those that reach it.
  Names follow_contents() const;
};

}  // namespace mwcdr::host
