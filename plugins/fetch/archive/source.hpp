// An archive as its data file describes it. docs/fetch.md explains the keys.
#pragma once

#include <cmath>

#include "archive/name_pattern.hpp"
#include "web/address.hpp"

namespace mwcdr::fetch {

// Files of one kind: those of a bucket that fit its patterns, or a fixed list of addresses.
struct Collection {
  bool is_dated() const;

  std::string name;   // which --instrument chooses by; several may share one
  std::string where;  // the data file and line
  bool is_default = true;
  NamePattern folder{""};  // within the output

  std::vector<Address> files{};

  std::optional<Address> bucket{};
  std::vector<NamePattern> prefixes{};  // for each period, the first that has files is taken
  std::vector<NamePattern> names{};
  std::vector<NamePattern> other_names{};  // known to lie beside them, and not wanted
  std::string edition_mark{};
  std::vector<std::string> grib_fields{};  // as in the index; none for whole files

  double start = -INFINITY;  // s since 1970 UTC
  double end = INFINITY;
  double margin = 0;    // s by which a file serves the months beside its own
  double interval = 0;  // s between files; 0 if gaps cannot be told
  int files_each_time = 1;
};

// Throws BadInput with the file and line.
std::vector<Collection> read_source(const std::string& path);
// Its table [implies], as lines of "name=value". Throws as above.
std::string read_implied(const std::string& path);

// By a list of names, or "all"; those that are the default for "". Throws UsageError.
std::vector<Collection> choose_collections(std::vector<Collection> source,
                                           const std::string& wanted);

// The last part of a key or path.
std::string last_name(const std::string& path);

}  // namespace mwcdr::fetch
