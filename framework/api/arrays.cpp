// Datasets from a caller's own arrays.
#include <fmt/core.h>

#include <mwcdr/swath.hpp>
#include <mwcdr/text.hpp>

#include "core/dataset.hpp"
#include "core/guard.hpp"

using namespace mwcdr;
using namespace mwcdr::host;

mwcdr_status mwcdr_dataset_put(mwcdr_dataset* dataset, const char* name, int32_t type,
                               const char* dimensions, int64_t rank, const int64_t* shape,
                               const void* values) {
  return guard([&] {
    const Names axes = split(or_empty(dimensions), " ,");
    if (std::ssize(axes) != rank) {
      throw UsageError(fmt::format("{}: the array has {} dimensions, but {} are named",
                                   or_empty(name), rank, axes.size()));
    }
    not_null(values, "the array");
    std::vector<const char*> names(axes.size());
    for (size_t i = 0; i < axes.size(); ++i) {
      names[i] = axes[i].c_str();
      if (mwcdr_dataset_set_dimension(dataset, names[i], not_null(shape, "the shape")[i]) !=
          MWCDR_OK) {
        throw UsageError(fmt::format("{}: {}", or_empty(name), mwcdr_last_error()));
      }
    }
    // Values for a variable that is there already keep its attributes.
    Array view;
    mwcdr_status status = mwcdr_dataset_find_variable(dataset, name, &view);
    if (status == MWCDR_OK && (view.type != type || view.dimension_names() != axes)) {
      throw UsageError(
          fmt::format("{} is there already, with another type or with the dimensions ({})", name,
                      join(view.dimension_names())));
    }
    if (status == MWCDR_NOT_FOUND) {
      status = mwcdr_dataset_add_variable(dataset, name, type, rank, names.data(), &view);
    }
    if (status == MWCDR_OK) std::memcpy(view.data, values, view.byte_count());
    return status;
  });
}

mwcdr_status mwcdr_swath_create(const char* platform, const char* instrument, const char* kind,
                                int64_t channel_count, const int32_t* channels,
                                const double* frequencies, int64_t scans, int64_t views,
                                mwcdr_dataset** created) {
  return guard([&] {
    *not_null(created, "the result") = nullptr;
    if (channel_count < 1 || scans < 1 || views < 1) {
      throw UsageError("a swath needs at least one channel, scan and view");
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
