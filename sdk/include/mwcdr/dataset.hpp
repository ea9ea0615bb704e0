// A C++ face for the host's dataset.
#pragma once

#include <mwcdr/types.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <limits>
#include <mwcdr/error.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mwcdr {

inline constexpr float kMissing = std::numeric_limits<float>::quiet_NaN();

// Set when a plugin's first step is created. A program sets it from mwcdr_dataset_functions().
inline std::atomic<const mwcdr_dataset_api*> dataset_api{nullptr};

template <class T>
inline constexpr int32_t kTypeOf = 0;
template <>
inline constexpr int32_t kTypeOf<char> = MWCDR_CHAR;
template <>
inline constexpr int32_t kTypeOf<int8_t> = MWCDR_INT8;
template <>
inline constexpr int32_t kTypeOf<uint8_t> = MWCDR_UINT8;
template <>
inline constexpr int32_t kTypeOf<int16_t> = MWCDR_INT16;
template <>
inline constexpr int32_t kTypeOf<uint16_t> = MWCDR_UINT16;
template <>
inline constexpr int32_t kTypeOf<int32_t> = MWCDR_INT32;
template <>
inline constexpr int32_t kTypeOf<int64_t> = MWCDR_INT64;
template <>
inline constexpr int32_t kTypeOf<float> = MWCDR_FLOAT32;
template <>
inline constexpr int32_t kTypeOf<double> = MWCDR_FLOAT64;

// Calls `action` with a zero of the C++ type that `type` stands for.
template <class Action>
auto visit_type(int32_t type, const Action& action) {
  switch (type) {
    case MWCDR_CHAR: return action(char{});
    case MWCDR_INT8: return action(int8_t{});
    case MWCDR_UINT8: return action(uint8_t{});
    case MWCDR_INT16: return action(int16_t{});
    case MWCDR_UINT16: return action(uint16_t{});
    case MWCDR_INT32: return action(int32_t{});
    case MWCDR_INT64: return action(int64_t{});
    case MWCDR_FLOAT32: return action(float{});
    case MWCDR_FLOAT64: return action(double{});
    default: throw UsageError("unknown element type " + std::to_string(type));
  }
}

inline size_t element_size(int32_t type) {
  return visit_type(type, [](auto zero) { return sizeof zero; });
}

using Names = std::vector<std::string>;

// A view of a variable or attribute, valid as long as that is.
struct Array : mwcdr_array {
  Array() : mwcdr_array{} { size = sizeof(mwcdr_array); }

  Names dimension_names() const { return {dimensions, dimensions + rank}; }
  size_t byte_count() const { return static_cast<size_t>(count) * element_size(type); }

  template <class T>
  std::span<T> span() const {
    if (type != kTypeOf<std::remove_const_t<T>>) {
      throw BadInput(std::string(name) + " does not have the expected element type");
    }
    return {static_cast<T*>(data), static_cast<size_t>(count)};
  }

  // A copy, converted from whatever type it has.
  std::vector<double> numbers() const {
    return visit_type(type, [this](auto zero) {
      const auto* first = static_cast<const decltype(zero)*>(data);
      return std::vector<double>(first, first + count);
    });
  }
};

// Owns a dataset. Attribute calls take the variable's name last; "" means the dataset itself.
class Dataset {
 public:
  Dataset() { check(api().create(&handle_)); }
  explicit Dataset(mwcdr_dataset* owned) : handle_(owned) {}
  // An empty dataset of a kind: "swath", "grid", "record", ...
  explicit Dataset(const std::string& content) : Dataset() { set_text("mwcdr_content", content); }
  Dataset(Dataset&& other) noexcept : handle_(other.release()) {}
  Dataset& operator=(Dataset&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Dataset() { api().destroy(handle_); }

  mwcdr_dataset* release() { return std::exchange(handle_, nullptr); }
  Dataset clone() const {
    mwcdr_dataset* copy = nullptr;
    check(api().clone(handle_, &copy));
    return Dataset(copy);
  }

  void set_dimension(const std::string& name, size_t length) {
    check(api().set_dimension(handle_, name.c_str(), static_cast<int64_t>(length)));
  }
  std::vector<Array> dimensions() const {
    return list([this](int64_t i, Array* view) { return api().dimension_at(handle_, i, view); });
  }
  size_t dimension(const std::string& name) const {
    Array view;
    for (int64_t i = 0; found(api().dimension_at(handle_, i, &view)); ++i) {
      if (name == view.name) return static_cast<size_t>(view.count);
    }
    throw BadInput("there is no dimension " + name);
  }

  Array add_array(const std::string& name, int32_t type, const Names& dimensions) {
    std::vector<const char*> names;
    names.reserve(dimensions.size());
    for (const std::string& dimension : dimensions) names.push_back(dimension.c_str());
    Array view;
    check(api().add_variable(handle_, name.c_str(), type, std::ssize(names), names.data(), &view));
    return view;
  }
  // A new variable, full of NaN or 0.
  template <class T>
  std::span<T> add(const std::string& name, const Names& dimensions, std::string_view units = {},
                   std::string_view long_name = {}) {
    const Array view = add_array(name, kTypeOf<T>, dimensions);
    if (!units.empty()) set_text("units", units, name);
    if (!long_name.empty()) set_text("long_name", long_name, name);
    return view.span<T>();
  }
  void remove(const std::string& name) { found(api().remove_variable(handle_, name.c_str())); }

  bool has(const std::string& name) const {
    Array view;
    return found(api().find_variable(handle_, name.c_str(), &view));
  }
  Array variable(const std::string& name) const {
    Array view;
    if (found(api().find_variable(handle_, name.c_str(), &view))) return view;
    throw BadInput("there is no variable " + name);
  }
  std::vector<Array> variables() const {
    return list([this](int64_t i, Array* view) { return api().variable_at(handle_, i, view); });
  }
  // A variable's values in place, after checking its type and dimensions.
  template <class T>
  std::span<T> get(const std::string& name, const Names& dimensions) const {
    const Array view = variable(name);
    if (!std::equal(dimensions.begin(), dimensions.end(), view.dimensions,
                    view.dimensions + view.rank)) {
      std::string wanted;
      for (const std::string& dimension : dimensions) {
        wanted += (wanted.empty() ? "" : ", ") + dimension;
      }
      throw BadInput(name + " must have the dimensions (" + wanted + ")");
    }
    return view.span<T>();
  }
  // As get, but empty if there is no such variable.
  template <class T>
  std::span<T> get_optional(const std::string& name, const Names& dimensions) const {
    return has(name) ? get<T>(name, dimensions) : std::span<T>();
  }

  // One text for each index of `dimension`, stored as characters, which CDO and NCO can carry.
  void add_texts(const std::string& name, const std::string& dimension, const Names& texts) {
    size_t width = 1;
    for (const std::string& text : texts) width = std::max(width, text.size());
    set_dimension(dimension, texts.size());
    set_dimension(name + "_length", width);
    const std::span<char> characters = add<char>(name, {dimension, name + "_length"});
    for (size_t i = 0; i < texts.size(); ++i) texts[i].copy(&characters[i * width], width);
    set_text("_Encoding", "utf-8", name);
  }
  Names texts(const std::string& name) const {
    const Array view = variable(name);
    const char* characters = view.span<char>().data();
    if (view.rank != 2) throw BadInput(name + " is not a list of texts");
    Names result;
    for (int64_t i = 0; i < view.shape[0]; ++i) {
      const char* row = characters + i * view.shape[1];
      result.emplace_back(row, std::find(row, row + view.shape[1], '\0'));
    }
    return result;
  }

  void set_attribute(const std::string& name, int32_t type, int64_t count, const void* values,
                     const std::string& variable = {}) {
    check(api().set_attribute(handle_, owner(variable), name.c_str(), type, count, values));
  }
  void set_text(const std::string& name, std::string_view text, const std::string& variable = {}) {
    set_attribute(name, MWCDR_CHAR, std::ssize(text), text.data(), variable);
  }
  template <class T>
  void set_number(const std::string& name, T value, const std::string& variable = {}) {
    set_attribute(name, kTypeOf<T>, 1, &value, variable);
  }
  template <class T>
  void set_numbers(const std::string& name, const std::vector<T>& values,
                   const std::string& variable = {}) {
    set_attribute(name, kTypeOf<T>, std::ssize(values), values.data(), variable);
  }
  void remove_attribute(const std::string& name, const std::string& variable = {}) {
    found(api().remove_attribute(handle_, owner(variable), name.c_str()));
  }
  std::vector<Array> attributes(const std::string& variable = {}) const {
    return list([&](int64_t i, Array* view) {
      return api().attribute_at(handle_, owner(variable), i, view);
    });
  }
  // "" if the attribute is absent or is not text.
  std::string text(const std::string& name, const std::string& variable = {}) const {
    const Array view = attribute(name, variable);
    return view.type == MWCDR_CHAR ? static_cast<const char*>(view.data) : "";
  }
  // None, and NaN, if the attribute is absent or is not numeric.
  std::vector<double> numbers(const std::string& name, const std::string& variable = {}) const {
    const Array view = attribute(name, variable);
    return view.count > 0 && view.type != MWCDR_CHAR ? view.numbers() : std::vector<double>();
  }
  double number(const std::string& name, const std::string& variable = {}) const {
    const std::vector<double> values = numbers(name, variable);
    return values.empty() ? kMissing : values.front();
  }

  void copy_attributes(const Dataset& from, const std::string& variable = {}) {
    for (const Array& view : from.attributes(variable)) {
      set_attribute(view.name, view.type, view.count, view.data, variable);
    }
  }
  // With its dimensions and attributes.
  void copy_variable(const Dataset& from, const std::string& name) {
    const Array source = from.variable(name);
    for (int64_t i = 0; i < source.rank; ++i) set_dimension(source.dimensions[i], source.shape[i]);
    const Array copy = add_array(name, source.type, source.dimension_names());
    if (source.count > 0) std::memcpy(copy.data, source.data, source.byte_count());
    copy_attributes(from, name);
  }

  std::string content() const { return text("mwcdr_content"); }
  // It belongs to another satellite-month, and is here for its overlap: see MWCDR_SCOPE_MONTH.
  bool is_neighbour() const { return attribute("mwcdr_neighbour", {}).count > 0; }
  // The input that it was decoded from, for messages.
  std::string input_name() const { return text("mwcdr_input"); }
  // The name under which `write` puts it in the output folder.
  void set_file_name(const std::string& name) { set_text("mwcdr_file_name", name); }

 private:
  static const mwcdr_dataset_api& api() { return *dataset_api.load(); }
  static const char* owner(const std::string& variable) {
    return variable.empty() ? nullptr : variable.c_str();
  }
  static void check(mwcdr_status status) {
    if (status == MWCDR_OK) return;
    throw Error(api().last_error(), status == MWCDR_BAD_INPUT ? status : MWCDR_FAILED);
  }
  static bool found(mwcdr_status status) {
    if (status != MWCDR_NOT_FOUND) check(status);
    return status == MWCDR_OK;
  }
  template <class ItemAt>
  static std::vector<Array> list(const ItemAt& item_at) {
    std::vector<Array> items;
    for (Array view; found(item_at(std::ssize(items), &view));) items.push_back(view);
    return items;
  }
  Array attribute(const std::string& name, const std::string& variable) const {
    Array view;
    found(api().find_attribute(handle_, owner(variable), name.c_str(), &view));
    return view;
  }

  mwcdr_dataset* handle_ = nullptr;
};

}  // namespace mwcdr
