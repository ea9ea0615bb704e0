// Datasets from a caller's own arrays.
#include <fmt/core.h>

#include <cmath>
#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "api/handles.hpp"

using namespace mwcdr;
using namespace mwcdr::host;

namespace {

// A conversion may round a floating-point value, but not change a whole number.
void copy_values(int32_t type, const void* values, const Array& view) {
  if (type == view.type)
    return static_cast<void>(std::memcpy(view.data, values, view.byte_count()));
  Array given = view;
  given.type = type;
  given.data = const_cast<void*>(values);
  const std::vector<double> numbers = given.numbers();
  visit_type(view.type, [&]<class T>(T /*zero*/) {
    using Range = std::numeric_limits<T>;
    for (const double number : numbers) {
      if (Range::is_integer && !(number == std::floor(number) && number >= Range::lowest() &&
                                 number < static_cast<double>(Range::max()) + 1)) {
        throw UsageError(
            fmt::format("{} holds whole numbers, and cannot hold {}", view.name, number));
      }
    }
    std::copy(numbers.begin(), numbers.end(), view.span<T>().begin());
  });
}

// Undoes what a call has done to the dimensions and variables, unless it gets as far as `keep`.
class Undo {
 public:
  explicit Undo(mwcdr_dataset& dataset)
      : dataset_(dataset), dimensions_(dataset.dimensions), variables_(dataset.variables.size()) {}
  Undo(const Undo&) = delete;
  Undo& operator=(const Undo&) = delete;
  ~Undo() {
    if (kept_) return;
    while (dataset_.variables.size() > variables_) dataset_.variables.pop_back();
    while (dataset_.dimensions.size() > dimensions_.size()) dataset_.dimensions.pop_back();
    auto old = dimensions_.begin();
    for (Dimension& dimension : dataset_.dimensions) dimension.length = old++->length;
  }
  void keep() { kept_ = true; }

 private:
  mwcdr_dataset& dataset_;
  std::list<Dimension> dimensions_;
  size_t variables_;
  bool kept_ = false;
};

}  // namespace

mwcdr_status mwcdr_dataset_put(mwcdr_dataset* dataset, const char* name, int32_t type,
                               const char* dimensions, int64_t rank, const int64_t* shape,
                               const void* values) {
  return api_call([&] {
    const Names axes = split(or_empty(dimensions), " ,");
    if (std::ssize(axes) != rank) {
      throw UsageError(fmt::format("{}: the array has {} dimensions, but {} are named",
                                   or_empty(name), rank, axes.size()));
    }
    not_null(values, "the array");
    Undo undo(*not_null(dataset, "the dataset"));
    std::vector<const char*> names(axes.size());
    for (size_t i = 0; i < axes.size(); ++i) {
      names[i] = axes[i].c_str();
      if (mwcdr_dataset_set_dimension(dataset, names[i], not_null(shape, "the shape")[i]) !=
          MWCDR_OK) {
        throw UsageError(fmt::format("{}: {}", or_empty(name), mwcdr_last_error()));
      }
      const int64_t first = shape[std::ranges::find(axes, axes[i]) - axes.begin()];
      if (first != shape[i]) {
        throw UsageError(fmt::format("{}: the dimension {} cannot have both lengths {} and {}",
                                     or_empty(name), axes[i], first, shape[i]));
      }
    }
    Array view;
    mwcdr_status status = mwcdr_dataset_find_variable(dataset, name, &view);
    if (status == MWCDR_OK && view.dimension_names() != axes) {
      throw UsageError(fmt::format("{} is there already, with the dimensions ({})", name,
                                   join(view.dimension_names())));
    }
    if (status == MWCDR_NOT_FOUND) {
      status = mwcdr_dataset_add_variable(dataset, name, type, rank, names.data(), &view);
    }
    if (status != MWCDR_OK) return status;
    copy_values(type, values, view);
    undo.keep();
    return status;
  });
}

mwcdr_status mwcdr_dataset_get(const mwcdr_dataset* dataset, const char* name, int64_t rank,
                               int64_t* shape, double* values) {
  return api_call([&] {
    Array view;
    const mwcdr_status status = mwcdr_dataset_find_variable(dataset, name, &view);
    if (status != MWCDR_OK) return status;
    if (view.rank != rank)
      throw UsageError(fmt::format("{} has {} dimensions, not {}", name, view.rank, rank));
    if (rank > 0) std::copy_n(view.shape, rank, not_null(shape, "the shape"));
    if (values != nullptr) std::ranges::copy(view.numbers(), values);
    return status;
  });
}

mwcdr_status mwcdr_swath_create(const char* platform, const char* instrument, const char* kind,
                                int64_t channel_count, const int32_t* channels,
                                const double* frequencies, int64_t scans, int64_t views,
                                mwcdr_dataset** created) {
  return api_call([&] {
    *not_null(created, "the result") = nullptr;
    if (channel_count < 1 || scans < 1 || views < 1) {
      throw UsageError("a swath needs scans, views, and channels that each have a frequency");
    }
    const std::string_view stated = not_null(kind, "the kind");
    if (stated != "antenna" && stated != "brightness") {
      throw UsageError("the kind of temperature must be antenna or brightness");
    }
    not_null(channels, "the list of channels");
    not_null(frequencies, "the list of frequencies");
    dataset_api = mwcdr_dataset_functions();
    *created = make_swath({not_null(platform, "the platform"),
                           not_null(instrument, "the instrument"),
                           kind,
                           {channels, channels + channel_count},
                           {frequencies, frequencies + channel_count},
                           static_cast<size_t>(scans),
                           static_cast<size_t>(views)})
                   .release();
  });
}
