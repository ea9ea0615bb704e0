// What reading and writing share.
#pragma once

#include <hdf5.h>
#include <netcdf.h>

#include <array>
#include <mwcdr/context.hpp>

namespace mwcdr {

// HDF5 prints its errors unless each thread tells it not to. The caller's setting is put back.
class NetcdfLock {
 public:
  NetcdfLock() {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  NetcdfLock(const NetcdfLock&) = delete;
  NetcdfLock& operator=(const NetcdfLock&) = delete;
  ~NetcdfLock() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

 private:
  HostLock lock_{"netcdf"};
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

// Indexed by MWCDR_CHAR to MWCDR_FLOAT64.
inline constexpr std::array<nc_type, 10> kNetcdfTypes = {
    NC_NAT, NC_CHAR, NC_BYTE, NC_UBYTE, NC_SHORT, NC_USHORT, NC_INT, NC_INT64, NC_FLOAT, NC_DOUBLE};

}  // namespace mwcdr
