// Brings listed files into a folder, several at once.
#pragma once

#include "archive/listing.hpp"

namespace mwcdr::fetch {

struct DownloadPlan {
  std::vector<RemoteFile> files;  // those that are new or changed
  int64_t bytes = 0;              // less what stopped runs have left
  bool is_exact = true;           // else some sizes are guessed from the others
};

// Writes nothing. With `redo`, or an output of "", every file is wanted.
DownloadPlan plan_downloads(Client& client, const Listing& listing, const std::string& output,
                            bool redo);

struct Downloads {
  size_t files = 0;
  int64_t bytes = 0;  // that came over the network
  std::vector<Loss> losses;
  std::vector<std::string> set_aside;  // see LocalCopy::finish
  size_t not_tried = 0;                // because the archive has stopped answering
};

// `on_headway` is told of each gain or loss of bytes, on any thread. `done` holds what has been
// done even if this throws, as it does for a fault of the disk.
void download(Client& client, const std::vector<RemoteFile>& files, const std::string& output,
              bool redo, const std::function<void(int64_t)>& on_headway, Downloads& done);

}  // namespace mwcdr::fetch
