// What an archive has for some months, and what it lacks.
#pragma once

#include "archive/source.hpp"
#include "web/bucket.hpp"

namespace mwcdr::fetch {

// [start, end) in seconds since 1970 UTC.
struct TimeSpan {
  double start = -INFINITY;
  double end = INFINITY;
};

struct ByteRange {
  int64_t first;
  int64_t count;  // may be kUnknownSize, for a whole file
};

struct RemoteFile {
  // Changes with the content that we take; "" if the server gives no means to tell.
  std::string version() const;
  // The bytes to download; kUnknownSize until the pieces are known, or if the server does not say.
  int64_t wanted_size() const;

  const Collection* collection;
  Address address;
  RemoteObject object;
  Moment moment;
  std::string path;                 // within the output; only its last name is the server's
  std::vector<ByteRange> pieces{};  // none until the index of a GRIB file has been read
};

// A file or listing that could not be had.
struct Loss {
  std::string name;
  std::string cause;
};

// With the data file to edit, where that may help.
Loss loss_of(const std::string& name, const Failure& failure, const Collection& collection);

struct Listing {
  const Collection* collection;
  TimeSpan span;                    // the months asked for, and the margins
  std::vector<RemoteFile> files{};  // in order of path; none is empty
  std::vector<std::string> gaps{};  // such as "2010-03-02T06 to 2010-03-02T18 (3 times)"
  std::vector<Loss> losses{};
  bool has_failed = false;  // for the last of the losses; it then says nothing of the archive
  std::vector<std::string> unknown_keys{};  // which fit none of the collection's patterns
};

// Is told how many of its periods or addresses a listing has done, on any thread.
using CountRequests = std::function<void(size_t done, size_t total)>;

bool runs_during(const Collection& collection, TimeSpan months, double now);

// All that serves the months, the files beside them included. It keeps nothing between calls, so
// a long period can be listed a month at a time. `now` bounds what is expected. Files up to
// `further` seconds beyond those are listed too, but are not missed if they are absent.
Listing list_collection(Client& client, const Collection& collection, TimeSpan months, double now,
                        const CountRequests& on_progress, double further = 0);

// Asks for the file's size and version again, with retries. Throws Failure.
void look_up_again(Client& client, RemoteFile& file);

}  // namespace mwcdr::fetch
