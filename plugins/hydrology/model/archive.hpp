// All the model fields in a file or folder, by quantity and time.
#pragma once

#include <map>
#include <memory>

#include "model/fields.hpp"

namespace mwcdr::hydrology {

struct ModelArchive {
  struct Entry {
    std::string path;
    FieldPlace place;
  };

  // The files are read once, and again only if any has changed.
  static std::shared_ptr<const ModelArchive> open(const std::string& path, const Settings& names);

  // Of two fields for one time, the shorter forecast.
  std::array<std::map<double, Entry>, kQuantities.size()> fields;
  std::vector<std::pair<std::string, std::string>> problems;  // file and cause
};

// Throws BadInput, naming the file, if its values are outside the quantity's range.
ModelField read_field(const ModelArchive::Entry& entry, const Settings& names);

}  // namespace mwcdr::hydrology
