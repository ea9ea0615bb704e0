// The datasets that a merge gives. docs/merge.md lists their variables.
#pragma once

#include "merge_layer.hpp"

namespace mwcdr::merge {

struct Product {
  Request request;
  Merged merged;
  std::map<std::string, std::string> notes;  // by attribute name
};

Dataset record_dataset(const Product& product);
Dataset anomaly_dataset(const Product& product);
Dataset family_dataset(const Product& product, size_t family);
Dataset parameter_dataset(const Product& product);
Dataset realisation_dataset(const Product& product, size_t member);

// Adds who flew when, the parameters, pair differences and errors. Needs `time` and `latitude`.
void describe_fit(Dataset& dataset, const Product& product);

}  // namespace mwcdr::merge
