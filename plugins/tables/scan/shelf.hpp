// Holds datasets until they can be passed on, with most of their values in a temporary file.
#pragma once

#include <functional>
#include <memory>
#include <mwcdr/dataset.hpp>
#include <mwcdr/scratch_file.hpp>

namespace mwcdr::tables {

// The datasets themselves stay in memory, since only the host can copy their provenance.
class Shelf {
 public:
  void put(Dataset dataset);
  // In the order in which they were put.
  void take_all(const std::function<void(Dataset)>& use);

 private:
  struct StoredVariable {
    std::string name;
    int32_t type;
    Names dimensions;
  };
  struct Held {
    Dataset dataset;
    Dataset labels{};  // the attributes of the stored variables
    std::vector<StoredVariable> stored{};
  };

  std::vector<Held> held_;
  size_t bytes_in_memory_ = 0;
  std::unique_ptr<ScratchFile> file_;
};

}  // namespace mwcdr::tables
