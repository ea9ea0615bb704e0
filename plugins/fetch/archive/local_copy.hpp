// The downloaded files. Each folder has a hidden one, with a note on each of its files and those
// that are unfinished. So a month can be moved or removed as a whole, and runs can share a folder.
#pragma once

#include "archive/listing.hpp"

namespace mwcdr::fetch {

// True if the output has this version of the file, at the size that it was given.
bool is_up_to_date(const std::string& output, const RemoteFile& file);
// The bytes that an earlier run has left of this version.
int64_t unfinished_size(const std::string& output, const RemoteFile& file);
// Removes the file, its note and any unfinished copy.
void remove_copy(const std::string& output, const RemoteFile& file);
// The paths of earlier downloads that lie among those of a bucket's listing, and are not in it.
std::vector<std::string> no_longer_listed(const std::string& output, const Listing& listing);

// One file while it is downloaded. Faults of the disk throw Error.
class LocalCopy {
 public:
  // Waits while another run has the file.
  LocalCopy(const std::string& output, const RemoteFile& file,
            const std::function<void()>& stop_if_cancelled);
  LocalCopy(const LocalCopy&) = delete;
  LocalCopy& operator=(const LocalCopy&) = delete;
  ~LocalCopy();

  // Goes on with what there is of this version, and drops what there is of any other.
  void start(const RemoteFile& file);
  int64_t size() const { return size_; }
  void append(std::string_view bytes);
  void clear();
  std::string read(size_t most_bytes) const;
  // Gives it its name. If other content that we did not put there has that name, it is moved aside,
  // and its new path is returned.
  std::string finish(const RemoteFile& file);

 private:
  using File = std::unique_ptr<FILE, int (*)(FILE*)>;

  void write_note(const std::string& text);
  std::string set_aside() const;

  std::string path_;
  File note_{nullptr, std::fclose};  // locked
  File unfinished_{nullptr, std::fclose};
  int64_t size_ = 0;
};

}  // namespace mwcdr::fetch
