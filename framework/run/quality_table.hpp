// quality.csv as a file: where a stage writes it, and what is made of one among the inputs.
#pragma once

#include "run/survey.hpp"

namespace mwcdr::host {

// By its name and the start of its bytes. Such a file is no input.
bool is_quality_table(const std::string& path, std::string_view head);

// Adds the rows of each surveyed table to the job's findings, if products lie beside it. They tell
// how those were made. One in `own_folder` is about to be replaced, and is passed over.
void adopt_tables(Run& run, const Survey& survey, const std::string& own_folder);

// Writes the job's findings into a folder. The files of `named` stay as they are.
void write_quality_table(Run& run, const std::string& folder, const Names& named);

}  // namespace mwcdr::host
