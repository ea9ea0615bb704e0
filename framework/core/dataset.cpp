// The dataset's storage, and the C functions on it.
#include "core/dataset.hpp"

#include <fmt/core.h>
#include <mwcdr/output.h>

#include <cmath>
#include <mwcdr/dataset.hpp>
#include <mwcdr/text.hpp>

#include "core/guard.hpp"

namespace mwcdr::host {
namespace {

constexpr int64_t kMostElements = int64_t{1} << 30;
constexpr int64_t kMostDimensions = 16;

template <class List>
auto* named(List& items, std::string_view name) {
  const auto match =
      std::find_if(items.begin(), items.end(), [&](const auto& item) { return item.name == name; });
  return match == items.end() ? nullptr : &*match;
}

template <class List>
auto* numbered(const List& items, int64_t index) {
  return index >= 0 && index < std::ssize(items) ? &*std::next(items.begin(), index) : nullptr;
}

mwcdr_array view_of(const Dimension& item) {
  return {0, 0, item.name.c_str(), 0, nullptr, nullptr, item.length, nullptr};
}

mwcdr_array view_of(const Attribute& item) {
  void* data = const_cast<int64_t*>(item.storage.data());
  return {0, item.type, item.name.c_str(), 0, nullptr, nullptr, item.count, data};
}

mwcdr_array view_of(const Variable& item) {
  return {0,
          item.type,
          item.name.c_str(),
          std::ssize(item.shape),
          item.dimensions.data(),
          item.shape.data(),
          item.count,
          item.data.get()};
}

void check_view(const mwcdr_array* view) {
  if (!MWCDR_HAS_MEMBER(mwcdr_array, not_null(view, "the view"), data)) {
    throw UsageError("set the view's size to sizeof(mwcdr_array) first");
  }
}

template <class Item>
mwcdr_status show(const Item* item, const char* name, mwcdr_array* view) {
  check_view(view);
  if (item == nullptr) {
    return set_last_error(MWCDR_NOT_FOUND, "the dataset has no ", name);
  }
  const uint32_t size = view->size;
  *view = view_of(*item);
  view->size = size;
  return MWCDR_OK;
}

template <class List>
mwcdr_status erase_named(List& items, const char* name) {
  const std::string wanted = not_null(name, "the name");
  if (items.remove_if([&](const auto& item) { return item.name == wanted; }) > 0) return MWCDR_OK;
  return set_last_error(MWCDR_NOT_FOUND, "the dataset has no ", wanted.c_str());
}

template <class DatasetType>
auto& attributes_of(DatasetType* dataset, const char* variable) {
  not_null(dataset, "the dataset");
  if (variable == nullptr) return dataset->attributes;
  if (auto* owner = named(dataset->variables, variable)) return owner->attributes;
  throw Error(std::string("the dataset has no variable ") + variable, MWCDR_NOT_FOUND);
}

void store_attribute(std::list<Attribute>& attributes, const std::string& name, int32_t type,
                     int64_t count, const void* values) {
  if (count < 0 || count > kMostElements) throw UsageError(name + " has an impossible length");
  const size_t bytes = count * element_size(type);
  Attribute attribute{name, type, count, std::vector<int64_t>(bytes / sizeof(int64_t) + 1)};
  if (bytes > 0) std::memcpy(attribute.storage.data(), not_null(values, "the value"), bytes);
  if (Attribute* old = named(attributes, name)) {
    *old = std::move(attribute);
  } else {
    attributes.push_back(std::move(attribute));
  }
}

// Its values are not set yet.
Variable& allocate(mwcdr_dataset& dataset, const std::string& name, int32_t type, int64_t rank,
                   const char* const* dimensions) {
  if (name.empty() || rank < 0 || rank > kMostDimensions) {
    throw UsageError(
        fmt::format("a variable needs a name and 0 to {} dimensions", kMostDimensions));
  }
  Variable variable{name, type};
  for (int64_t axis = 0; axis < rank; ++axis) {
    const char* wanted = not_null(not_null(dimensions, "the dimensions")[axis], "a dimension");
    const Dimension* dimension = named(dataset.dimensions, wanted);
    if (dimension == nullptr) throw UsageError(fmt::format("{}: no dimension {}", name, wanted));
    variable.dimensions.push_back(dimension->name.c_str());
    variable.shape.push_back(dimension->length);
    variable.count *= dimension->length;
    if (variable.count > kMostElements) {
      throw BadInput(fmt::format("{} is over the limit of {} values", name, kMostElements));
    }
  }
  variable.data.reset(std::malloc(std::max<size_t>(1, variable.count * element_size(type))));
  if (!variable.data) throw std::bad_alloc();
  if (Variable* old = named(dataset.variables, name)) return *old = std::move(variable);
  return dataset.variables.emplace_back(std::move(variable));
}

template <class T>
void fill_missing(T* values, int64_t count) {
  constexpr int64_t kInLine = 64 / sizeof(T);
  constexpr int64_t kLinesAhead = 32;  // the processor itself stops fetching at each page
  constexpr T kNone = std::numeric_limits<T>::quiet_NaN();  // or 0
  int64_t done = 0;
  for (; done + kInLine <= count; done += kInLine) {
    __builtin_prefetch(&values[std::min(done + kLinesAhead * kInLine, count)], 1);
#pragma GCC unroll 64
    for (int64_t i = 0; i < kInLine; ++i) values[done + i] = kNone;
  }
  std::fill(values + done, values + count, kNone);
}

}  // namespace
}  // namespace mwcdr::host

using namespace mwcdr;
using namespace mwcdr::host;

DatasetPtr mwcdr_dataset::clone() const {
  auto copy = std::make_unique<mwcdr_dataset>();
  copy->dimensions = dimensions;
  copy->attributes = attributes;
  for (const Variable& from : variables) {
    Variable& to =
        allocate(*copy, from.name, from.type, std::ssize(from.shape), from.dimensions.data());
    std::memcpy(to.data.get(), from.data.get(), from.count * element_size(from.type));
    to.attributes = from.attributes;
  }
  return copy;
}

size_t mwcdr_dataset::byte_count() const {
  size_t bytes = 0;
  for (const Variable& item : variables) bytes += item.count * element_size(item.type);
  return bytes;
}

std::pair<double, double> mwcdr_dataset::scan_period() const {
  double first = kMissing;
  double last = kMissing;
  const Variable* times = variable("scan_time");
  for (int64_t i = 0; times != nullptr && times->type == MWCDR_FLOAT64 && i < times->count; ++i) {
    const double time = static_cast<const double*>(times->data.get())[i];
    first = std::fmin(first, time);
    last = std::fmax(last, time);
  }
  return {first, last};
}

const Variable* mwcdr_dataset::variable(std::string_view name) const {
  return named(variables, name);
}

bool mwcdr_dataset::has_attribute(std::string_view name) const {
  return named(attributes, name) != nullptr;
}

std::string mwcdr_dataset::text(std::string_view name) const {
  const Attribute* attribute = named(attributes, name);
  if (attribute == nullptr || attribute->type != MWCDR_CHAR) return {};
  return reinterpret_cast<const char*>(attribute->storage.data());
}

void mwcdr_dataset::set_text(const std::string& name, std::string_view text) {
  store_attribute(attributes, name, MWCDR_CHAR, std::ssize(text), text.data());
}

void mwcdr_dataset::set_numbers(const std::string& name, const std::vector<double>& values) {
  store_attribute(attributes, name, MWCDR_FLOAT64, std::ssize(values), values.data());
}

std::list<Attribute> mwcdr_dataset::take_run_attributes(std::string_view but) {
  static const Names kNames = split(MWCDR_RUN_ATTRIBUTES);
  std::list<Attribute> taken;
  for (const std::string& name : kNames) {
    const auto found = std::ranges::find(attributes, name, &Attribute::name);
    if (found != attributes.end() && name != but) taken.splice(taken.end(), attributes, found);
  }
  return taken;
}

void mwcdr_dataset::remove_attribute(std::string_view name) {
  attributes.remove_if([&](const Attribute& item) { return item.name == name; });
}

mwcdr_status mwcdr_dataset_create(mwcdr_dataset** created) {
  return guard([&] {
    not_null(created, "the result");
    *created = new mwcdr_dataset;
  });
}

mwcdr_status mwcdr_dataset_clone(const mwcdr_dataset* dataset, mwcdr_dataset** copy) {
  return guard([&] {
    not_null(copy, "the result");
    *copy = not_null(dataset, "the dataset")->clone().release();
  });
}

void mwcdr_dataset_destroy(mwcdr_dataset* dataset) { delete dataset; }

mwcdr_status mwcdr_dataset_set_dimension(mwcdr_dataset* dataset, const char* name, int64_t length) {
  return guard([&] {
    Dimension* old =
        named(not_null(dataset, "the dataset")->dimensions, not_null(name, "the name"));
    if (length < 0 || length > kMostElements) {
      throw BadInput(fmt::format("the length of {} must be 0 to {}", name, kMostElements));
    }
    if (old == nullptr) return dataset->dimensions.push_back({name, length});
    for (const Variable& user : dataset->variables) {
      if (old->length != length &&
          std::count(user.dimensions.begin(), user.dimensions.end(), old->name.c_str()) > 0) {
        throw BadInput(fmt::format("the dimension {} cannot have length {}: {} has it as {}", name,
                                   length, user.name, old->length));
      }
    }
    old->length = length;
  });
}

mwcdr_status mwcdr_dataset_dimension_at(const mwcdr_dataset* dataset, int64_t index,
                                        mwcdr_array* view) {
  return guard([&] {
    return show(numbered(not_null(dataset, "the dataset")->dimensions, index), "more", view);
  });
}

mwcdr_status mwcdr_dataset_add_variable(mwcdr_dataset* dataset, const char* name, int32_t type,
                                        int64_t rank, const char* const* dimensions,
                                        mwcdr_array* view) {
  return guard([&] {
    if (view != nullptr) check_view(view);
    const Variable& added = allocate(*not_null(dataset, "the dataset"), not_null(name, "the name"),
                                     type, rank, dimensions);
    visit_type(type, [&](auto zero) {
      fill_missing(static_cast<decltype(zero)*>(added.data.get()), added.count);
    });
    return view != nullptr ? show(&added, "", view) : MWCDR_OK;
  });
}

mwcdr_status mwcdr_dataset_find_variable(const mwcdr_dataset* dataset, const char* name,
                                         mwcdr_array* view) {
  return guard([&] {
    return show(not_null(dataset, "the dataset")->variable(not_null(name, "the name")), name, view);
  });
}

mwcdr_status mwcdr_dataset_variable_at(const mwcdr_dataset* dataset, int64_t index,
                                       mwcdr_array* view) {
  return guard([&] {
    return show(numbered(not_null(dataset, "the dataset")->variables, index), "more", view);
  });
}

mwcdr_status mwcdr_dataset_remove_variable(mwcdr_dataset* dataset, const char* name) {
  return guard([&] { return erase_named(not_null(dataset, "the dataset")->variables, name); });
}

mwcdr_status mwcdr_dataset_set_attribute(mwcdr_dataset* dataset, const char* variable,
                                         const char* name, int32_t type, int64_t count,
                                         const void* values) {
  return guard([&] {
    store_attribute(attributes_of(dataset, variable), not_null(name, "the name"), type, count,
                    values);
  });
}

mwcdr_status mwcdr_dataset_find_attribute(const mwcdr_dataset* dataset, const char* variable,
                                          const char* name, mwcdr_array* view) {
  return guard([&] {
    return show(named(attributes_of(dataset, variable), not_null(name, "the name")), name, view);
  });
}

mwcdr_status mwcdr_dataset_attribute_at(const mwcdr_dataset* dataset, const char* variable,
                                        int64_t index, mwcdr_array* view) {
  return guard(
      [&] { return show(numbered(attributes_of(dataset, variable), index), "more", view); });
}

mwcdr_status mwcdr_dataset_remove_attribute(mwcdr_dataset* dataset, const char* variable,
                                            const char* name) {
  return guard([&] { return erase_named(attributes_of(dataset, variable), name); });
}

const mwcdr_dataset_api* mwcdr_dataset_functions() {
  static constexpr mwcdr_dataset_api kTable = {
      .size = sizeof(mwcdr_dataset_api),
      .reserved = 0,
      .last_error = mwcdr_last_error,
      .create = mwcdr_dataset_create,
      .clone = mwcdr_dataset_clone,
      .destroy = mwcdr_dataset_destroy,
      .set_dimension = mwcdr_dataset_set_dimension,
      .dimension_at = mwcdr_dataset_dimension_at,
      .add_variable = mwcdr_dataset_add_variable,
      .find_variable = mwcdr_dataset_find_variable,
      .variable_at = mwcdr_dataset_variable_at,
      .remove_variable = mwcdr_dataset_remove_variable,
      .set_attribute = mwcdr_dataset_set_attribute,
      .find_attribute = mwcdr_dataset_find_attribute,
      .attribute_at = mwcdr_dataset_attribute_at,
      .remove_attribute = mwcdr_dataset_remove_attribute,
  };
  return &kTable;
}
