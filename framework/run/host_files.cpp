// The functions of mwcdr_files.
#include <fmt/core.h>
#include <mwcdr/files.h>

#include "core/guard.hpp"
#include "run/instance.hpp"

struct mwcdr_plain_file {
  mwcdr_plain_file(mwcdr::host::InputEntry named, mwcdr::host::Staging& staging)
      : entry(std::move(named)), input(entry, buffers, staging) {}

  mwcdr::host::InputEntry entry;
  mwcdr::host::InputBuffers buffers;
  mwcdr::host::OpenInput input;
};

namespace mwcdr::host {
namespace {

mwcdr_status listed_file_at(Instance* context, const char* path, int64_t index, const char** name,
                            const char** version, const char** problem) {
  return guard([&] {
    const std::vector<NamedFile>& files =
        not_null(context, "the context")->run.files.list(not_null(path, "the path"));
    if (index < 0 || index >= std::ssize(files)) throw Error("there are no more", MWCDR_NOT_FOUND);
    *not_null(name, "the name") = files[index].name.c_str();
    *not_null(version, "the version") = files[index].version.c_str();
    *not_null(problem, "the problem") = files[index].problem.c_str();
  });
}

mwcdr_status open_plain_file(Instance* context, const char* name, mwcdr_plain_file** file,
                             const char** path) {
  return guard([&] {
    *not_null(file, "the result") = nullptr;
    Run& run = not_null(context, "the context")->run;
    auto opened =
        std::make_unique<mwcdr_plain_file>(run.files.find(not_null(name, "the name")), run.staging);
    *not_null(path, "the path") = opened->input.path().c_str();
    *file = opened.release();
  });
}

void close_plain_file(mwcdr_plain_file* file) { delete file; }

}  // namespace

const mwcdr_files* files_table() {
  static const mwcdr_files table = {sizeof table, 0, listed_file_at, open_plain_file,
                                    close_plain_file};
  return &table;
}

}  // namespace mwcdr::host
