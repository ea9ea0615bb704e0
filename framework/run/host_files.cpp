// The functions of mwcdr_files.
#include <mwcdr/files.h>

#include "core/guard.hpp"
#include "run/instance.hpp"

struct mwcdr_plain_file {
  std::shared_ptr<const mwcdr::host::Copy> copy;  // none if the file is plain as it is
  std::string path;
  std::optional<mwcdr::host::AtHand> at_hand;
};

namespace mwcdr::host {
namespace {

mwcdr_status listed_file_at(Instance* context, const char* path, int64_t index, const char** name,
                            const char** version, const char** problem) {
  const InHost in_host;
  return guard([&] {
    const std::vector<NamedFile>& files =
        not_null(context, "the context")->run.files.list(not_null(path, "the path"));
    if (index < 0 || index >= std::ssize(files)) throw Error("there are no more", MWCDR_NOT_FOUND);
    *not_null(name, "the name") = files[index].name.c_str();
    *not_null(version, "the version") = files[index].version.c_str();
    *not_null(problem, "the problem") = files[index].problem.c_str();
  });
}

std::unique_ptr<mwcdr_plain_file> plain_file(Run& run, const std::string& name) {
  const AtHand unpacking(run.watch, name);
  const InputEntry entry = run.files.find(name);
  auto file = std::make_unique<mwcdr_plain_file>();
  InputBuffers buffers;
  if (entry.member || entry.bytes || !OpenInput(entry, buffers, run.unpacker).is_plain_file()) {
    file->copy = run.unpacker.copy_of(entry);
    if (!file->copy->loss.empty()) throw BadInput(file->copy->loss);
  }
  file->path = file->copy ? file->copy->path() : name;
  file->at_hand.emplace(run.watch, name, AtHand::Use::kOpenFile,
                        file->copy ? file->copy->size() : entry.status.size);
  return file;
}

mwcdr_status open_plain_file(Instance* context, const char* name, mwcdr_plain_file** file,
                             const char** path) {
  const InHost in_host;
  return guard([&] {
    *not_null(file, "the result") = nullptr;
    not_null(path, "the path");
    *file = plain_file(not_null(context, "the context")->run, not_null(name, "the name")).release();
    *path = (*file)->path.c_str();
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
