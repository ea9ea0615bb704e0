// A C++ face for output.h: what the output is, and sinks that declare their file endings.
#pragma once

#include <mwcdr/output.h>

#include <mwcdr/step.hpp>

namespace mwcdr {

namespace detail {

inline const mwcdr_output& host_output(const Context& context) {
  const void* table = context.host()->extension(MWCDR_OUTPUT, 1);
  if (table == nullptr) throw Error("this plugin was built for a newer mwcdr");
  return *static_cast<const mwcdr_output*>(table);
}

}  // namespace detail

// Such as ".csv"; "" unless the output is one file.
inline std::string output_ending(const Context& context) {
  return detail::host_output(context).file_ending(context.handle());
}

inline bool output_is_one_file(const Context& context) { return !output_ending(context).empty(); }

// From a writer's push: the dataset's path in a folder.
inline std::string path_in_folder(const Context& context, const std::string& folder) {
  return folder + (folder.ends_with('/') ? "" : "/") +
         detail::host_output(context).file_name(context.handle());
}

// From a writer's push: where the dataset belongs, for Context::stage_file.
inline std::string output_path(const Context& context) {
  return output_is_one_file(context) ? context.output() : path_in_folder(context, context.output());
}

// As describe<S>(), for a sink with `static constexpr const char* kEndings`. For the flags and the
// endings, see mwcdr_file_endings.
template <class S, uint32_t Flags = 0>
const mwcdr_step* describe_sink() {
  static constexpr mwcdr_file_endings kTable = {sizeof(mwcdr_file_endings), Flags, S::kEndings};
  static const mwcdr_step step = [] {
    mwcdr_step extended = *describe<S>();
    extended.extension = [](const char* id, int32_t revision) -> const void* {
      return std::string_view(id) == MWCDR_FILE_ENDINGS && revision == 1 ? &kTable : nullptr;
    };
    return extended;
  }();
  return &step;
}

}  // namespace mwcdr
