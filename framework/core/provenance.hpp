// Where a dataset came from and what has been done to it.
#pragma once

#include <set>

#include "core/dataset.hpp"

namespace mwcdr::host {

struct StepType;

struct Provenance {
  // Digests of what a FINAL step has used and added, while a later step has the dataset.
  struct FinalValues {
    const StepType* step;
    uint64_t used;
    uint64_t added;
  };

  // Takes over what an earlier run recorded in the attributes of a file that has been read.
  static Provenance take_from(mwcdr_dataset& dataset);

  void add_step(const std::string& label);
  void merge(const Provenance& other);
  bool has_step(const std::string& name) const;
  void write_to(mwcdr_dataset& dataset, const std::string& command) const;

  std::vector<std::string> history;
  std::vector<std::string> steps;
  std::set<std::string> inputs;
  std::set<std::string> tables;
  std::string earlier_inputs;  // those of the file that it was read from, one a line
  std::vector<FinalValues> final_values;
  std::list<Attribute> run_attributes;  // the dataset's, while a writer has it
};

}  // namespace mwcdr::host
