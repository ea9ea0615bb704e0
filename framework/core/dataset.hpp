// The dataset behind the opaque handle.
#pragma once

#include <mwcdr/host.h>

#include <cstdlib>
#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace mwcdr::host {

struct Provenance;

// Lists, so that views of one item outlive changes to the others.
struct Attribute {
  std::string name;
  int32_t type;
  int64_t count;
  std::vector<int64_t> storage;  // aligned for any type, and ending in a zero byte
};

struct Dimension {
  std::string name;
  int64_t length;
};

struct Variable {
  std::string name;
  int32_t type = 0;
  std::vector<const char*> dimensions{};  // the names in the dataset's own list
  std::vector<int64_t> shape{};
  int64_t count = 1;
  std::unique_ptr<void, void (*)(void*)> data{nullptr, std::free};
  std::list<Attribute> attributes{};
};

using DatasetPtr = std::unique_ptr<mwcdr_dataset>;

}  // namespace mwcdr::host

struct mwcdr_dataset {
  // Without the provenance, which the host gives to each new dataset as it is emitted.
  mwcdr::host::DatasetPtr clone() const;
  size_t byte_count() const;
  // The first and last of its scan times; NaN if it has none.
  std::pair<double, double> scan_period() const;

  const mwcdr::host::Variable* variable(std::string_view name) const;
  // Attributes of the dataset itself.
  bool has_attribute(std::string_view name) const;
  std::string text(std::string_view name) const;
  void set_text(const std::string& name, std::string_view text);
  void set_numbers(const std::string& name, const std::vector<double>& values);
  void remove_attribute(std::string_view name);
  // Removes and returns those of MWCDR_RUN_ATTRIBUTES, but for one.
  std::list<mwcdr::host::Attribute> take_run_attributes(std::string_view but = {});

  std::list<mwcdr::host::Dimension> dimensions;
  std::list<mwcdr::host::Variable> variables;
  std::list<mwcdr::host::Attribute> attributes;
  std::shared_ptr<mwcdr::host::Provenance> provenance;  // never shared: its type is incomplete here
};
