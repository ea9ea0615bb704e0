// The files that steps ask for by name.
#pragma once

#include <map>
#include <mutex>

#include "input/listing.hpp"

namespace mwcdr::host {

// See mwcdr_files.file_at.
struct NamedFile {
  std::string name;
  std::string version;
  std::string problem;
};

// For all of a job's threads.
class NamedFiles {
 public:
  // By name. Each path is listed once.
  const std::vector<NamedFile>& list(const std::string& path);
  // Makes known an input whose name is no path.
  void add(const InputEntry& entry);
  // Throws BadInput with the cause alone.
  InputEntry find(const std::string& name);

 private:
  std::mutex mutex_;
  std::map<std::string, std::vector<NamedFile>> listings_;
  std::map<std::string, InputEntry> pathless_;
};

}  // namespace mwcdr::host
