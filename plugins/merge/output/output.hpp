// The datasets that a merge gives. docs/merge-files.md lists their variables.
#pragma once

#include <mwcdr/merge_parameters.hpp>

#include "merge_layer.hpp"

namespace mwcdr::merge {

Dataset record_dataset(const Merged& merged);
Dataset anomaly_dataset(const Merged& merged);
Dataset family_dataset(const Merged& merged, size_t family);
Dataset parameter_dataset(const Merged& merged);
Dataset realisation_dataset(const Merged& merged, size_t member);

// Who flew when, the fitted terms, the pair differences and the errors.
MergeParameters describe_fit(const Merged& merged);
// The trend, and that of each family's difference from those before it.
std::string summary_of(const Merged& merged);
// One for each run of months.
std::vector<Finding> rows_of(const MonthsFinding& finding, const std::string& instrument,
                             const std::string& layer);

}  // namespace mwcdr::merge
