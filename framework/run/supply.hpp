// The host's side of a step that brings input files; see provider.h.
#pragma once

#include <dirent.h>

#include "run/instance.hpp"

namespace mwcdr::host {

struct OfferedFile {
  // False if it can hold nothing of that month.
  bool may_reach(int month) const;

  std::string path;
  std::string version;
  double start;
  double end;
  int64_t bytes;
};

// Places among the offered files, in rising order.
using FilePlaces = std::vector<int64_t>;

FilePlaces without(const FilePlaces& all, const FilePlaces& some);

// The parameters that the provider's files call for.
OptionValues implied_parameters(Run& run, const Link& provider);

// For one thread at a time.
class Supply {
 public:
  // Has the files listed.
  Supply(Run& run, const Link& provider);

  // All that the month's work would read if the whole archive were on disk.
  FilePlaces files_for(int month) const;
  int64_t bytes_of(const FilePlaces& places) const;
  // They must have been brought.
  std::vector<InputEntry> inputs(const FilePlaces& places) const;

  // Takes the folder for this run, and frees it of the offered files that are not `wanted`. Throws
  // Error if another run has it.
  void open_folder(const FilePlaces& wanted);
  // False if some could not be had.
  bool bring(const FilePlaces& places, const std::string& phase);
  void release(const FilePlaces& places);
  void remove_folder() const;

  std::string name;
  int first_month = 0;
  int last_month = 0;
  std::vector<OfferedFile> files;

 private:
  void take_offer(const mwcdr_offer& offer);

  const mwcdr_provider& provider_;
  WorkLog log_;
  Instance instance_;
  std::string folder_;
  std::unique_ptr<DIR, int (*)(DIR*)> locked_folder_{nullptr, closedir};
};

}  // namespace mwcdr::host
