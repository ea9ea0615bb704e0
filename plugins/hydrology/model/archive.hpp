// All the model fields in a file or folder, by quantity and time.
#pragma once

#include <map>
#include <memory>

#include "model/fields.hpp"

namespace mwcdr::hydrology {

struct ModelArchive {
  struct Entry {
    std::string path;
    std::string version;  // of the file: its size and time of change
    FieldPlace place;
  };

  // The files are read once, and again only if any has changed.
  static std::shared_ptr<const ModelArchive> open(const std::string& path, const Settings& names);

  // A text that differs for any other fields from `start` to `end`.
  std::string describe(double start, double end) const;

  // Of two fields for one time, the shorter forecast.
  std::array<std::map<double, Entry>, kQuantities.size()> fields;
  std::vector<std::pair<std::string, std::string>> problems;  // file and cause
};

// Throws BadInput, naming the file, if its values are outside the quantity's range.
ModelField read_field(const ModelArchive::Entry& entry, const Settings& names);

}  // namespace mwcdr::hydrology
