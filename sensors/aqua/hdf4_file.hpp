// The numeric fields of an HDF4 file. It holds the host's "hdf4" lock while it lives.
#pragma once

#include <mwcdr/context.hpp>

namespace mwcdr {

// Errors are BadInput. Each read states the size that it expects, and takes no other.
class Hdf4File {
 public:
  explicit Hdf4File(const std::string& path);
  Hdf4File(const Hdf4File&) = delete;
  Hdf4File& operator=(const Hdf4File&) = delete;
  ~Hdf4File();

  // Of a scientific data set; empty if there is none of this name.
  std::vector<size_t> shape(const std::string& name) const;
  std::vector<double> array(const std::string& name, const std::vector<size_t>& shape) const;
  // HDF-EOS keeps one-dimensional fields and attributes as Vdata.
  std::vector<double> column(const std::string& name, size_t length) const;

 private:
  HostLock lock_{"hdf4"};
  int32_t arrays_;
  int32_t columns_;
};

}  // namespace mwcdr
