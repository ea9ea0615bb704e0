// What reading and writing share.
#pragma once

#include <hdf5.h>
#include <netcdf.h>

#include <array>
#include <mwcdr/context.hpp>

namespace mwcdr {

// HDF5 prints its errors unless each thread tells it not to.
class NetcdfLock {
 public:
  NetcdfLock() { H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr); }

 private:
  HostLock lock_{"netcdf"};
};

// Indexed by MWCDR_CHAR to MWCDR_FLOAT64.
inline constexpr std::array<nc_type, 10> kNetcdfTypes = {
    NC_NAT, NC_CHAR, NC_BYTE, NC_UBYTE, NC_SHORT, NC_USHORT, NC_INT, NC_INT64, NC_FLOAT, NC_DOUBLE};

}  // namespace mwcdr
