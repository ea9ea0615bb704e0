// Which files the stages of a job may read and write.
#pragma once

#include "run/output_folder.hpp"

namespace mwcdr::host {

void for_each_link(const Chain& chain, const std::function<void(const Link&)>& action);

// Leaves out what a search of folders has found of the job's own earlier outputs.
void pass_over_own_outputs(Run& run, const Names& arguments, std::list<OutputFolder>& folders,
                           std::vector<InputEntry>& inputs);
// The values of the path options of all stages.
Names paths_named(const std::vector<Chain>& chains);
// For all stages: the inputs, the lists that name them, and the files that options name.
void protect_inputs(Run& run, const Names& arguments, const std::vector<InputEntry>& inputs,
                    const std::vector<Chain>& chains, std::list<OutputFolder>& folders);
void protect_outputs(Run& run, const std::vector<Output>& outputs);
// For Staging::start_stage.
Names places_given(const Chain& chain, const std::string& output);

// Those outputs of a stage whose names match a pattern, for the next to read.
std::vector<InputEntry> inputs_from(const std::vector<Output>& outputs, const std::string& only);
// Throws Error if another run has put something else in its place.
FileStatus require_unchanged(const Output& output);

}  // namespace mwcdr::host
