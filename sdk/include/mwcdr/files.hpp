// A C++ face for files.h: files by name, whether plain, compressed, bundled or in memory.
#pragma once

#include <mwcdr/files.h>

#include <mwcdr/context.hpp>

namespace mwcdr {

namespace detail {

inline const mwcdr_files& host_files(const Context& context) {
  const void* table = context.host()->extension(MWCDR_FILES, 1);
  if (table == nullptr) throw Error("this plugin was built for a newer mwcdr");
  return *static_cast<const mwcdr_files*>(table);
}

inline void check_file_call(const Context& context, mwcdr_status status) {
  if (status == MWCDR_BAD_INPUT) throw BadInput(context.host()->datasets->last_error());
  if (status != MWCDR_OK) throw Error(context.host()->datasets->last_error(), status);
}

}  // namespace detail

struct ListedFile {
  std::string name;
  std::string version;  // changes whenever the file does
  std::string problem;  // "", or why it cannot be read
};

// The files of a file, folder or bundle, by the rules of the inputs and sorted by name. A path that
// does not exist gives one, with that as its problem.
inline std::vector<ListedFile> list_files(const Context& context, const std::string& path) {
  const mwcdr_files& host = detail::host_files(context);
  std::vector<ListedFile> files;
  while (true) {
    const char* name = nullptr;
    const char* version = nullptr;
    const char* problem = nullptr;
    const mwcdr_status status =
        host.file_at(context.handle(), path.c_str(), std::ssize(files), &name, &version, &problem);
    if (status == MWCDR_NOT_FOUND) return files;
    detail::check_file_call(context, status);
    files.push_back({name, version, problem});
  }
}

// A listed file or an input, as a plain file for a library to open. The host keeps recent unpacked
// copies, so opening a name again is cheap. Throws BadInput with the cause alone.
class PlainFile {
 public:
  PlainFile(const Context& context, const std::string& name)
      : file_(nullptr, detail::host_files(context).close) {
    mwcdr_plain_file* file = nullptr;
    const char* path = nullptr;
    detail::check_file_call(
        context, detail::host_files(context).open(context.handle(), name.c_str(), &file, &path));
    file_.reset(file);
    path_ = path;
  }

  // Holds while this object lives.
  const std::string& path() const { return path_; }

 private:
  std::unique_ptr<mwcdr_plain_file, void (*)(mwcdr_plain_file*)> file_;
  std::string path_;
};

}  // namespace mwcdr
