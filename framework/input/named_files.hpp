// The files that steps ask for by name.
#pragma once

#include <map>
#include <mutex>

#include "input/unpacker.hpp"
#include "run/reporter.hpp"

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
  NamedFiles(Unpacker& unpacker, Reporter& reporter) : unpacker_(unpacker), reporter_(reporter) {}

  // By name. Each path is listed once.
  const std::vector<NamedFile>& list(const std::string& path);
  // Makes known a member or bytes in memory, whose name is no path. A file need be added only if
  // one of those may have its name.
  void add(const InputEntry& entry);
  // Throws BadInput with the cause alone.
  InputEntry find(const std::string& name);

 private:
  void add_listing(const Listing& listing, std::vector<NamedFile>& files);

  Unpacker& unpacker_;
  Reporter& reporter_;
  std::mutex listings_mutex_;
  std::map<std::string, std::vector<NamedFile>> listings_;
  std::mutex entries_mutex_;
  std::map<std::string, std::optional<InputEntry>> entries_;  // nothing for a name that two have
};

}  // namespace mwcdr::host
