// Keeps a download under a hidden name until it is whole, and notes which version it is.
#include "archive/local_copy.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <mwcdr/text.hpp>
#include <set>
#include <thread>

namespace mwcdr::fetch {
namespace {

namespace fs = std::filesystem;

constexpr const char* kHiddenFolder = ".mwcdr";
constexpr const char* kNoteEnding = ".fetched";
constexpr const char* kUnfinishedEnding = ".part";

std::string hidden_path(const fs::path& path, const char* ending) {
  return (path.parent_path() / kHiddenFolder / path.filename()).string() + ending;
}

int64_t size_of(const std::string& path) {
  std::error_code error;
  const uintmax_t size = fs::file_size(path, error);
  return error ? kUnknownSize : static_cast<int64_t>(size);
}

// One value a line. A note that is missing or damaged only means that the file is fetched again.
struct Note {
  static Note of(const std::string& path) {
    std::ifstream file(hidden_path(path, kNoteEnding));
    Note note;
    std::getline(file, note.unfinished_version);
    std::getline(file, note.version);
    std::getline(file, note.collection);
    if (!(file >> note.time >> note.size)) note.size = kUnknownSize;
    return note;
  }

  std::string text() const {
    return fmt::format("{}\n{}\n{}\n{}\n{}\n", unfinished_version, version, collection, time, size);
  }
  bool vouches_for(const std::string& path) const { return size >= 0 && size == size_of(path); }

  std::string unfinished_version;
  std::string version;
  std::string collection;
  double time = 0;
  int64_t size = kUnknownSize;
};

void check_write(bool succeeded, const std::string& path) {
  if (!succeeded) throw Error(fmt::format("cannot write {}: {}", path, std::strerror(errno)));
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw Error(fmt::format("cannot make {}: {}", folder.string(), error.message()));
}

FILE* open_for_update(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  check_write(descriptor >= 0, path);
  return fdopen(descriptor, "r+");
}

void write_at(FILE* file, int64_t offset, std::string_view bytes, const std::string& path) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(fileno(file), bytes.data(), bytes.size(), offset);
    if (written < 0 && errno == EINTR) continue;
    check_write(written > 0, path);
    bytes.remove_prefix(written);
    offset += written;
  }
}

bool have_same_content(const std::string& first, const std::string& second) {
  std::ifstream one(first, std::ios::binary), other(second, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return size_of(first) == size_of(second) &&
         std::equal(Bytes(one), Bytes(), Bytes(other), Bytes());
}

}  // namespace

bool is_up_to_date(const std::string& output, const RemoteFile& file) {
  const std::string path = fs::path(output) / file.path;
  const Note note = Note::of(path);
  return note.vouches_for(path) && !note.version.empty() && note.version == file.version();
}

int64_t unfinished_size(const std::string& output, const RemoteFile& file) {
  const std::string path = fs::path(output) / file.path;
  const std::string version = file.version();
  if (version.empty() || Note::of(path).unfinished_version != version) return 0;
  return std::max<int64_t>(size_of(hidden_path(path, kUnfinishedEnding)), 0);
}

void remove_copy(const std::string& output, const RemoteFile& file) {
  const std::string path = fs::path(output) / file.path;
  for (const std::string& name :
       {path, hidden_path(path, kUnfinishedEnding), hidden_path(path, kNoteEnding)}) {
    if (unlink(name.c_str()) != 0 && errno != ENOENT)
      throw Error(fmt::format("cannot remove {}: {}", name, std::strerror(errno)));
  }
  // These fail unless the folder is empty.
  const fs::path folder = fs::path(path).parent_path();
  if (rmdir((folder / kHiddenFolder).c_str()) == 0 && file.path.find('/') != std::string::npos)
    rmdir(folder.c_str());
}

std::vector<std::string> no_longer_listed(const std::string& output, const Listing& listing) {
  if (!listing.collection->bucket) return {};
  std::set<fs::path> listed, folders;
  for (const RemoteFile& file : listing.files)
    folders.insert(listed.insert(fs::path(output) / file.path).first->parent_path());
  std::set<std::string> left;
  for (const fs::path& folder : folders) {
    std::error_code no_folder;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, no_folder)) {
      if (listed.contains(entry.path())) continue;
      const Note note = Note::of(entry.path());
      const bool was_asked_for = !listing.collection->is_dated() ||
                                 (note.time >= listing.span.start && note.time < listing.span.end);
      if (note.collection == listing.collection->name && was_asked_for) left.insert(entry.path());
    }
  }
  return {left.begin(), left.end()};
}

LocalCopy::LocalCopy(const std::string& output, const RemoteFile& file,
                     const std::function<void()>& stop_if_cancelled)
    : path_(fs::path(output) / file.path) {
  make_folder(fs::path(path_).parent_path() / kHiddenFolder);
  note_.reset(open_for_update(hidden_path(path_, kNoteEnding)));
  // Any other error means a file system that has no locks.
  while (flock(fileno(note_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    stop_if_cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

LocalCopy::~LocalCopy() {
  const std::string unfinished = hidden_path(path_, kUnfinishedEnding);
  if (unfinished_ && size_of(unfinished) == 0) unlink(unfinished.c_str());
}

void LocalCopy::start(const RemoteFile& file) {
  const std::string unfinished = hidden_path(path_, kUnfinishedEnding);
  if (!unfinished_) unfinished_.reset(open_for_update(unfinished));
  size_ = size_of(unfinished);
  Note note = Note::of(path_);
  const std::string version = file.version();
  if (!version.empty() && note.unfinished_version == version && size_ <= file.wanted_size()) return;
  clear();
  note.unfinished_version = version;
  write_note(note.text());
}

void LocalCopy::append(std::string_view bytes) {
  write_at(unfinished_.get(), size_, bytes, path_);
  size_ += std::ssize(bytes);
}

void LocalCopy::clear() {
  check_write(ftruncate(fileno(unfinished_.get()), 0) == 0, path_);
  size_ = 0;
}

std::string LocalCopy::read(size_t most_bytes) const {
  std::string bytes(std::min<size_t>(most_bytes, size_), '\0');
  if (pread(fileno(unfinished_.get()), bytes.data(), bytes.size(), 0) != std::ssize(bytes))
    throw Error(fmt::format("cannot read {} back: {}", path_, std::strerror(errno)));
  return bytes;
}

std::string LocalCopy::finish(const RemoteFile& file) {
  const std::string unfinished = hidden_path(path_, kUnfinishedEnding);
  check_write(fdatasync(fileno(unfinished_.get())) == 0 || errno == EINVAL, path_);
  const bool is_in_the_way = size_of(path_) >= 0 && !Note::of(path_).vouches_for(path_) &&
                             !have_same_content(path_, unfinished);
  std::string moved_to = is_in_the_way ? set_aside() : "";
  check_write(std::rename(unfinished.c_str(), path_.c_str()) == 0, path_);
  unfinished_.reset();
  write_note(Note{"", file.version(), file.collection->name, file.moment.start, size_}.text());
  return moved_to;
}

void LocalCopy::write_note(const std::string& text) {
  const std::string path = hidden_path(path_, kNoteEnding);
  write_at(note_.get(), 0, text, path);
  check_write(ftruncate(fileno(note_.get()), std::ssize(text)) == 0, path);
}

std::string LocalCopy::set_aside() const {
  const fs::path folder = fs::path(path_).parent_path() / ".superseded";
  fs::path place = folder / last_name(path_);
  for (int copy = 2; size_of(place) >= 0; ++copy)
    place = folder / std::to_string(copy) / last_name(path_);
  make_folder(place.parent_path());
  check_write(std::rename(path_.c_str(), place.c_str()) == 0, place);
  return place;
}

}  // namespace mwcdr::fetch
